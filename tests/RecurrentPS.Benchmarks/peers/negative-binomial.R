# The negative binomial model with standard errors, by MASS. Counting the events is not timed.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("MASS")

rows <- read_input()
subjects <- rows[!duplicated(rows$Id, fromLast = TRUE), ]
subjects$events <- tabulate(rows$Id[rows$Status == 1], nrow(subjects))

fit <- function(subjects) {
  model <- glm.nb(events ~ treated + score + site_b + site_c + offset(log(Stop)), data = subjects)
  stopifnot(all(diag(vcov(model)) > 0))
  coef(model)
}

timed <- time_peer(subjects, fit)
write_output(timed$seconds, component("Rate", c("(Intercept)", fixed_terms), timed$result))
