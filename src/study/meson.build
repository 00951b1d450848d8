study_dep = solve_dep
