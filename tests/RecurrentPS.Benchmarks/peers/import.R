# Parsing alone, by data.table's fread.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("data.table")

# Its default is half the cores. Give it all of them, as our cmdlets have.
setDTthreads(0)

parse_file <- function(path, ...) fread(file = path, showProgress = FALSE, ...)

invisible(parse_file(input_path, nrows = 1000))
timed <- best_time(parse_file, function() input_path)
write_output(timed$seconds, Rows = nrow(timed$result))
