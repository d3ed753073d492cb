from mcda_core.ui import shell
from mcda_core.ui.data import page

shell.ensure()
page.show()
