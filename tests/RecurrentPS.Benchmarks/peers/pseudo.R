# Pseudo-observations of the mean and survival, and their regression, by recurrentpseudo.
# Argument: the time. Its mean is our Efron estimator, which is Standard where no events tie.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("recurrentpseudo")
time <- positive_argument("the time of the pseudo-observations")

observe <- function(rows) {
  pseudo.twodim(
    tstart = rows$Start, tstop = rows$Stop, status = rows$Status, id = rows$Id,
    covar_names = covariates, tk = time, data = rows
  )
}

fit <- function(rows) pseudo.geefit(observe(rows), covar_names = covariates)

# The peer copies the table once a subject, so give it no column that it does not use.
rows <- read_input()[c("Id", "Start", "Stop", "Status", covariates)]
timed <- time_peer(rows, fit)

# It regresses 1 - Survival through the complementary log-log link, as we do: the signs match.
estimates <- timed$result$xi[, 1]
write_output(
  timed$seconds,
  component("Mean", fixed_terms, estimates[paste0("esttypemu:", covariates)]),
  component("Survival", fixed_terms, estimates[paste0("esttypesurv:", covariates)])
)
