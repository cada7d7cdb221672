# Shared by the peer jobs. Each is run as
#
#   Rscript <job>.R <input.csv> <output.csv> [argument]
#
# and writes Name,Value rows: the seconds of its First and its Best call, then
# its estimates as <Component>.<Term>.
# Exit code 3 means that a package is missing, so the job is skipped rather than failed.

arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) < 2) stop("Give an input file and an output file.", call. = FALSE)
input_path <- arguments[1]
output_path <- arguments[2]

# The four terms, by our names and as the columns that the peers get.
fixed_terms <- c("arm=treated", "score", "site=B", "site=C")
covariates <- c("treated", "score", "site_b", "site_c")

positive_argument <- function(meaning) {
  value <- suppressWarnings(as.numeric(arguments[3]))
  if (!is.finite(value) || value <= 0) {
    stop("Give ", meaning, ", a positive number, after the output file.", call. = FALSE)
  }
  value
}

use_packages <- function(...) {
  for (package in c(...)) {
    if (!nzchar(system.file(package = package))) {
      message("The R package ", package, " is not installed.")
      quit(status = 3)
    }
    suppressPackageStartupMessages(library(package, character.only = TRUE))
  }
}

# Ids become 1..n in order, since reReg and mets use them as positions.
read_input <- function() {
  rows <- read.csv(input_path)
  rows$Id <- match(rows$Id, unique(rows$Id))
  rows$treated <- as.numeric(rows$arm == "treated")
  rows$site_b <- as.numeric(rows$site == "B")
  rows$site_c <- as.numeric(rows$site == "C")
  if ("Stop" %in% names(rows)) rows <- rows[order(rows$Id, rows$Stop), ]
  rows
}

# Times fit(prepare(rows)) without prepare, which stands for our import. That runs before
# every fit, so that no fit finds the cache of the one before.
time_peer <- function(rows, fit, prepare = identity) time_calls(fit, function() prepare(rows))

# The first three calls, or fewer once they have taken so long that a first call's extra cost is lost in them.
time_calls <- function(work, make_input) {
  seconds <- c()
  while (length(seconds) < 3 && sum(seconds) < 5) {
    result <- NULL
    input <- make_input()
    gc()
    started <- Sys.time()
    result <- work(input)
    seconds <- c(seconds, as.numeric(Sys.time() - started, units = "secs"))
  }
  list(seconds = seconds, result = result)
}

component <- function(name, terms, values) {
  stopifnot(length(terms) == length(values))
  setNames(as.numeric(values), paste0(name, ".", terms))
}

write_output <- function(seconds, ...) {
  values <- c(First = seconds[1], Best = min(seconds), ...)
  stopifnot(all(is.finite(values)))
  writeLines(c("Name,Value", sprintf("%s,%.15g", names(values), values)), output_path)
}

# reReg wants a row for each event and exactly one more to close each subject. Recur sorts and
# validates them, as our import does, so it is called here and not in the timed formula.
as_recur <- function(rows) {
  closing <- rows[!duplicated(rows$Id, fromLast = TRUE), ]
  closing$Status[closing$Status == 1] <- 0
  rows <- rbind(rows[rows$Status == 1, ], closing)
  rows <- rows[order(rows$Id, rows$Stop), ]
  rownames(rows) <- NULL
  rows$response <- reReg::Recur(rows$Stop, rows$Id, rows$Status == 1, rows$Status == 2)
  rows
}
