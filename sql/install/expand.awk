# Builds the install script from the files named, one for each type. Directives stand on their own
# lines:
#   --@ include FILE [NAME=VALUE]...  reads sql/install/FILE, with each @NAME@ in it replaced
#   --@ define NAME TEXT              replaces @NAME@ from here on; TEXT may use other names
#   --@ each key type ... --@ end     repeats the lines between for each key type, as @KEY@
# Every function is immutable and parallel safe: @PURE@ says so, and @C@ adds that it is in C.
# @AGGREGATE@ gives an aggregate the functions of aggregate_support.in.

function substitute(line,    name) {
  for (name in definition) gsub("@" name "@", definition[name], line)
  for (name in value) gsub("@" name "@", value[name], line)
  return line
}

function repeat(block,    types, count, i, text) {
  count = split("bigint text uuid inet date bytea", types, " ")
  for (i = 1; i <= count; i++) {
    text = block
    gsub(/@KEY@/, types[i], text)
    print text
  }
}

function expand(file,    line, words, count, i, equals, block, repeating, status) {
  while ((status = (getline line < file)) > 0) {
    if (line ~ /^--@ define /) {
      split(line, words, " ")
      definition[words[3]] = substr(line, length("--@ define " words[3]) + 2)
      continue
    }
    line = substitute(line)
    if (line ~ /^--@ include /) {
      count = split(line, words, " ")
      for (i = 4; i <= count; i++) {
        equals = index(words[i], "=")
        value[substr(words[i], 1, equals - 1)] = substr(words[i], equals + 1)
      }
      expand("sql/install/" words[3])
    } else if (line == "--@ each key type") {
      repeating = 1
      block = ""
    } else if (line == "--@ end") {
      repeating = 0
      repeat(block)
    } else if (repeating) {
      block = block line "\n"
    } else {
      print line
    }
  }
  if (status < 0) {
    print "cannot read " file > "/dev/stderr"
    exit 1
  }
  close(file)
}

BEGIN {
  value["PURE"] = "IMMUTABLE PARALLEL SAFE"
  value["C"] = "LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME'"
  definition["AGGREGATE"] = "STYPE = internal, FINALFUNC = @TYPE@_final, PARALLEL = SAFE,\n" \
    "  COMBINEFUNC = @TYPE@_combine, SERIALFUNC = @TYPE@_serialize,\n" \
    "  DESERIALFUNC = @TYPE@_deserialize"
  print "-- Generated from sql/install."
  print "\\echo Use \"CREATE EXTENSION msketch\" to load this file. \\quit"
  for (argument = 1; argument < ARGC; argument++) {
    print ""
    expand(ARGV[argument])
  }
}
