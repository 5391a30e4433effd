-- The install script is the files of this folder, joined in the order of their names. A change
-- here also needs a statement in the newest script of sql/upgrade.
\echo Use "CREATE EXTENSION msketch" to load this file. \quit
