\echo Use "ALTER EXTENSION msketch UPDATE TO '0.3.0'" to load this file. \quit
