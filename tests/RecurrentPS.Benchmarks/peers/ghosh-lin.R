# Ghosh and Lin (2002) with standard errors, by mets.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("mets")

fit <- function(rows) {
  model <- recreg(
    Event(Start, Stop, Status) ~ treated + score + site_b + site_c + cluster(Id),
    data = rows, cause = 1, death.code = 2, cens.code = 0
  )
  stopifnot(all(model$se.coef > 0))
  model$coef
}

timed <- time_peer(read_input(), fit)
write_output(timed$seconds, component("Mean", fixed_terms, timed$result))
