# Times deSolve's dede() on the toggle switch, with the model compiled in C.
# Usage: Rscript desolve.R OMEGA TOLERANCE COUNT B...
# Prints the seconds for all the runs, and then the last run's x1 and x2 at COUNT times from 0 to 300.
suppressMessages(library(deSolve))
args <- as.numeric(commandArgs(trailingOnly = TRUE))
here <- dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE)))

invisible(file.copy(file.path(here, "toggle.c"), tempdir()))
setwd(tempdir())
stopifnot(system2("R", c("CMD", "SHLIB", "toggle.c"), stdout = FALSE) == 0)
dyn.load(paste0("toggle", .Platform$dynlib.ext))

seconds <- system.time(for (b in args[-(1:3)]) {
  x <- dede(c(0.5, 2), seq(0, 300, length.out = args[3]), func = "toggle_slopes",
            parms = c(args[1], b), dllname = "toggle", initfunc = "toggle_init",
            rtol = args[2], atol = args[2], maxsteps = 1e8, control = list(mxhist = 1e5))
})[["user.self"]]
cat(seconds, sprintf("%.17g", t(x[, 2:3])), "\n")
