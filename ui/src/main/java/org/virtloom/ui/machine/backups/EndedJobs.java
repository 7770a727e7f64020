package org.virtloom.ui.machine.backups;

import javafx.beans.value.ObservableValue;
import org.virtloom.ui.fleet.jobs.JobsViewModel;

/** Tells when a job has ended, after which a list of backups may be out of date. */
final class EndedJobs {
    private EndedJobs() {}

    /**
     * Changes whenever the set of finished jobs does. A count would not be enough, since the list has a maximum size.
     */
    static ObservableValue<Long> markWhile(JobsViewModel jobs, ObservableValue<Boolean> wanted) {
        return jobs.changed()
                .changes()
                .when(wanted)
                .map(unused -> jobs.all().stream()
                        .filter(job -> !job.isRunning())
                        .mapToLong(System::identityHashCode)
                        .sum());
    }
}
