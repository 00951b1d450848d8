# Usage: Rscript stiff.R MODEL UNTIL COUNT
# For each of a range of tolerances, prints the least time of deSolve's lsoda with the compiled model,
# and its solution at COUNT even times. Debian's r-cran-desolve is needed.
library(deSolve)
arguments <- commandArgs(trailingOnly = TRUE)
model <- arguments[1]
times <- seq(0, as.numeric(arguments[2]), length.out = as.integer(arguments[3]))
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))

invisible(file.copy(file.path(here, "stiff.c"), tempdir()))
setwd(tempdir())
invisible(system2("R", c("CMD", "SHLIB", "stiff.c"), stdout = FALSE))
dyn.load(paste0("stiff", .Platform$dynlib.ext))

solve <- function(tol) {
  if (model == "oregonator") {
    lsoda(c(1, 2, 3), times, model, NULL, rtol = tol, atol = tol / 100, dllname = "stiff",
          initfunc = NULL, maxsteps = 1e7)
  } else {
    dede(c(1, 0, 0), times, model, NULL, rtol = tol, atol = tol * c(1e-2, 1e-7, 1e-2),
         dllname = "stiff", initfunc = NULL, maxsteps = 1e7, control = list(mxhist = 1e4))
  }
}

for (tol in 10^seq(-5, -13, by = -0.5)) {
  seconds <- Inf
  for (repeats in 1:7) {
    start <- Sys.time()
    solution <- solve(tol)
    seconds <- min(seconds, as.numeric(Sys.time() - start, units = "secs"))
  }
  cat(format(c(seconds, t(solution[, -1])), digits = 17), "\n")
}
