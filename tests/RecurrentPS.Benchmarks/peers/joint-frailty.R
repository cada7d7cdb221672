# The joint frailty model with Weibull baselines and standard errors, by frailtypack.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("survival", "frailtypack")

rows <- read_input()
rows$event <- as.numeric(rows$Status == 1)
rows$death <- as.numeric(rows$Status == 2)

fit <- function(rows) {
  model <- frailtyPenal(
    Surv(Start, Stop, event) ~ cluster(Id) + treated + score + site_b + site_c + terminal(death),
    formula.terminalEvent = ~ treated + score + site_b + site_c,
    data = rows, recurrentAG = TRUE, hazard = "Weibull", print.times = FALSE
  )
  stopifnot(model$istop == 1)
  model$coef
}

timed <- time_peer(rows, fit)
write_output(
  timed$seconds,
  component("Rate", fixed_terms, head(timed$result, length(fixed_terms))),
  component("Terminal", fixed_terms, tail(timed$result, length(fixed_terms)))
)
