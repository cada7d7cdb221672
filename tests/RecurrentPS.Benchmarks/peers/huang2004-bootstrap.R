# Huang and Wang (2004) by reReg, with its default, serial bootstrap.
# Argument: the number of replicates. Seconds covers them all and the fit itself.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("reReg")
replicates <- positive_argument("the number of replicates")

fit <- function(rows, B = replicates) {
  set.seed(1)
  reReg(response ~ treated + score, data = rows, model = "cox|cox", B = B, se = "boot")
}

# On so few subjects replicates can diverge, which makes reReg fail, so warm up without them.
timed <- time_peer(read_input(), fit, as_recur, warm_up = function(rows) fit(rows, B = 0))
write_output(
  timed$seconds,
  component("Rate", fixed_terms, timed$result$par1),
  component("Terminal", fixed_terms, timed$result$par3)
)
