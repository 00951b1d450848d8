solve_dep = model_dep
