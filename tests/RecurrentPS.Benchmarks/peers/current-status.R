# The current-status model by SemiEstimate's implicit profiling, estimates only.
# It uses the "diy" mode that the package's quick start advises for speed: the caller supplies
# the steps, so the diagonal Jacobian is never formed or inverted as a matrix.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
# semislv calls rlang and purrr, but its package only suggests them.
use_packages("rlang", "purrr", "SemiEstimate")

logistic <- function(x) 1 / (1 + exp(-x))

# semislv passes arguments by name. The two steps share one pass over the n x n probabilities.
find_steps <- function(intermediates, theta, lambda, Z, status, kernel, smoothed_status) {
  linear <- drop(Z %*% theta)
  probability <- logistic(outer(lambda, linear, "+"))
  weighted <- kernel * probability
  kappa <- weighted * (1 - probability)
  kappa_total <- rowSums(kappa)
  lambda_step <- pmax(-1, pmin(1, (smoothed_status - rowSums(weighted)) / kappa_total))

  fitted <- logistic(lambda + lambda_step + linear)
  information <- crossprod(fitted * (1 - fitted) * Z, Z - kappa %*% Z / kappa_total)
  intermediates$theta_delta <- drop(solve(information, crossprod(Z, status - fitted)))
  intermediates$lambda_delta <- lambda_step
  intermediates
}

# The diy mode demands the two equations and a function for each step, but needs none of them
# once find_steps has run.
unused_equation <- function(theta, lambda) stop("The diy mode does not evaluate the equations.")
keep_steps <- function(intermediates) intermediates

fit <- function(rows) {
  bandwidth <- sd(rows$Time) / sum(rows$Status)^0.25
  scaled <- rows$Time / bandwidth
  kernel <- exp(-0.5 * outer(scaled, scaled, "-")^2)
  semislv(
    theta = numeric(length(covariates)), lambda = numeric(nrow(rows)),
    Phi_fn = unused_equation, Psi_fn = unused_equation,
    method = "implicit", diy = TRUE, control = list(max_iter = max_iterations, tol = 1e-7),
    Z = as.matrix(rows[covariates]), status = rows$Status,
    kernel = kernel, smoothed_status = drop(kernel %*% rows$Status),
    find_steps = find_steps, theta_delta = keep_steps, lambda_delta = keep_steps
  )
}

max_iterations <- 100
timed <- time_peer(read_input(), fit)
if (timed$result$step >= max_iterations) stop("semislv did not converge.")
write_output(timed$seconds, component("Odds", fixed_terms, timed$result$theta))
