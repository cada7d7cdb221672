# Cox's model for the first event, with Efron's ties and its own standard errors, by survival.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("survival")

# A subject's first row ends in its first event, if it has one.
rows <- read_input()
rows <- rows[!duplicated(rows$Id), ]

fit <- function(rows) coef(coxph(Surv(Stop, Status == 1) ~ treated + score + site_b + site_c, data = rows))

timed <- time_peer(rows, fit)
write_output(timed$seconds, component("Hazard", fixed_terms, timed$result))
