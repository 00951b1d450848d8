/* Each command takes the arguments from its own name on, and gives the exit code. */
#pragma once

int cli_models(int argc, char **argv);
int cli_check(int argc, char **argv);
int cli_run(int argc, char **argv);
int cli_plot(int argc, char **argv);
int cli_convergence(int argc, char **argv);
int cli_sweep(int argc, char **argv);
int cli_merge(int argc, char **argv);
int cli_stability(int argc, char **argv);
int cli_import(int argc, char **argv);
