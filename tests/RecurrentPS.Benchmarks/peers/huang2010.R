# Huang, Qin and Wang (2010) by recurrentR, estimates only.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))

# Loading it warns that Rcpp has deprecated a function it calls.
suppressWarnings(use_packages("recurrentR"))

# recurrentR calls this four times a pair of events, so it is a bare comparison: a stepfun
# would charge the peer for a slow callback.
exposure_path <- function(rows) {
  changes <- which(diff(rows$exposed) != 0)
  stopifnot(length(changes) <= 1)
  change_time <- c(rows$Stop[changes], Inf)[1]
  before <- as.numeric(rows$exposed[1])
  after <- 1 - before
  function(time) if (time <= change_time) before else after
}

as_recurrent_data <- function(rows) {
  subjects <- unname(split(rows, rows$Id))
  last <- rows[!duplicated(rows$Id, fromLast = TRUE), ]
  create_recurrent_data(
    X = lapply(subjects, exposure_path),
    y = last$Stop,
    D = last$Status == 2,
    t = lapply(subjects, function(subject) subject$Stop[subject$Status == 1]),
    T_0 = max(last$Stop),
    W = as.matrix(last[covariates])
  )
}

fit <- function(data) Huang2010(data, methods = "none")

timed <- time_peer(read_input(), fit, as_recurrent_data)
write_output(
  timed$seconds,
  component("Rate", "exposed", timed$result$beta.hat),
  component("Rate", fixed_terms, timed$result$gamma.hat[-1])
)
