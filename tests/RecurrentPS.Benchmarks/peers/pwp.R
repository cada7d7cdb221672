# Prentice, Williams and Peterson with the robust variance, by mets. The argument is Gap or Total.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("mets")

rows <- read_input()
rows$number <- sequence(rle(rows$Id)$lengths)
rows$gap <- round(rows$Stop - rows$Start, 12)

terms <- ~ treated + score + site_b + site_c + strata(number) + cluster(Id)
formula <- switch(arguments[3],
  Gap = update(terms, Surv(gap, Status == 1) ~ .),
  Total = update(terms, Surv(Start, Stop, Status == 1) ~ .),
  stop("Give Gap or Total after the output file.", call. = FALSE)
)

fit <- function(rows) {
  model <- phreg(formula, data = rows)
  stopifnot(all(diag(vcov(model)) > 0))
  coef(model)
}

timed <- time_peer(rows, fit)
write_output(timed$seconds, component("Rate", fixed_terms, timed$result))
