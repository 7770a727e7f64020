package org.virtloom.ui.machine.backups;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.backup.FollowBackup;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.job.DomainJob;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.DomainJobsViewModel;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Signal;

/** The backups of all hosts, whoever started them. Each machine keeps its last one until that is dismissed. */
public final class BackupMonitor {

    private final JobsViewModel jobs;
    private final Map<MachineViewModel, JobViewModel> byMachine = new HashMap<>();
    private final Set<MachineViewModel> adopting = new HashSet<>();
    private final Signal changed = new Signal();

    public BackupMonitor(DomainJobsViewModel domainJobs, JobsViewModel jobs) {

        this.jobs = jobs;
        domainJobs.adopt(DomainJob.Operation.BACKUP, machine -> new DomainJobsViewModel.Follower() {
            @Override
            public void read(DomainJob job) {
                adopt(machine);
            }

            // The operation that follows the backup finds out how it ended.
            @Override
            public void ended(DomainJob result) {}
        });
    }

    /** Fires when a backup comes, ends or is dismissed. */
    Signal changed() {
        return changed;
    }

    Optional<JobViewModel> on(MachineViewModel machine) {
        return Optional.ofNullable(byMachine.get(machine));
    }

    boolean isRunning(MachineViewModel machine) {
        return on(machine).filter(JobViewModel::isRunning).isPresent();
    }

    void dismiss(JobViewModel backup) {
        byMachine.values().remove(backup);
        changed.fire();
    }

    /** Shows a job from the drawer on the Backups page too. */
    void show(MachineViewModel machine, Job<?> job) {
        JobViewModel shown = jobs.viewOf(job).orElseThrow();
        if (!isRunning(machine)) {
            byMachine.put(machine, shown);
        }
        shown.outcome().subscribe(outcome -> changed.fire());
        changed.fire();
    }

    // The backup may come from an earlier run of Virtloom, and its checkpoint may still need the outcome recorded.
    private void adopt(MachineViewModel machine) {
        if (isRunning(machine) || hasOwnJob(machine) || !adopting.add(machine)) {
            return;
        }

        // Check again: this may be a late reading of a backup whose outcome is already shown.
        Futures.whenDone(
                machine.connection().read(FollowBackup.find(machine.connection(), machine.domain())),
                jobs.ui(),
                found -> {
                    adopting.remove(machine);
                    if (found.isPresent() && !isRunning(machine)) {
                        JobViewModel shown = jobs.track(machine, found.get().run(Accepted.NONE));
                        byMachine.put(machine, shown);
                        shown.outcome().subscribe(outcome -> changed.fire());
                    }
                },
                unread -> adopting.remove(machine));
    }

    // A backup that a plan or a bulk action started already has a job that follows it.
    private boolean hasOwnJob(MachineViewModel machine) {
        return jobs.all().stream()
                .anyMatch(job -> job.isRunning()
                        && job.description()
                                .machine()
                                .equals(Optional.of(machine.domain().uuid()))
                        && job.description().title().is("backups.title"));
    }
}
