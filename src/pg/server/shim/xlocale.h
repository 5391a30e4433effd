// Servers built against glibc before 2.26 include this header, which later versions dropped.
#include <locale.h>
