# Wang, Qin and Chiang (2001) by reReg, estimates only.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("reReg")

fit <- function(rows) reReg(response ~ treated + score + site_b + site_c, data = rows, model = "cox", B = 0)

timed <- time_peer(read_input(), fit, as_recur)
write_output(timed$seconds, component("Rate", fixed_terms, timed$result$par1))
