from mcda_core.ui import frame, guards, shell

shell.ensure()
project = guards.need_project()
frame.lead(f"The table has {len(project.problem)} alternatives.")
