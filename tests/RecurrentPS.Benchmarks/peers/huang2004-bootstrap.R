# Huang and Wang (2004) by reReg, with its default, serial bootstrap.
# Argument: the number of replicates. The time covers them all and the fit itself.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("reReg")
replicates <- positive_argument("the number of replicates")

fit <- function(rows) {
  set.seed(1)
  reReg(response ~ treated + score + site_b + site_c, data = rows,
        model = "cox|cox", B = replicates, se = "boot")
}

timed <- time_peer(read_input(), fit, as_recur)
write_output(
  timed$seconds,
  component("Rate", fixed_terms, timed$result$par1),
  component("Terminal", fixed_terms, timed$result$par3)
)
