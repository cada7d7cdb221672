# Parsing alone, by data.table's fread.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("data.table")

# Its default is half the cores. Give it all of them, as our cmdlets have.
setDTthreads(0)

parse_file <- function(path) fread(file = path, showProgress = FALSE)

timed <- time_calls(parse_file, function() input_path)
write_output(timed$seconds, Events = sum(timed$result$Status == 1))
