# The marginal mean with standard errors at 500 equally spaced times, by mets.
# Argument: the last of those times.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("mets")
times <- positive_argument("the last time") * (1:500) / 500

fit <- function(rows) {
  events <- phreg(Surv(Start, Stop, Status == 1) ~ cluster(Id), data = rows)
  deaths <- phreg(Surv(Start, Stop, Status == 2) ~ cluster(Id), data = rows)
  summary(recurrentMarginal(events, deaths), times = times)
}

timed <- time_peer(read_input(), fit)
reported <- seq(100, 500, by = 100)
write_output(timed$seconds, component("Mean", reported, timed$result$mean[reported]))
