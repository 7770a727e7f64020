package org.virtloom.ui.machine.backups;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import javafx.util.Subscription;
import org.virtloom.connection.api.snapshot.Backups;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.DomainJobsViewModel;
import org.virtloom.ui.fleet.jobs.MachineJobs;
import org.virtloom.ui.kit.Signal;

/** The backups of all hosts, whoever started them. Each machine keeps its last one until that is dismissed. */
public final class BackupMonitor {
    private final DomainJobsViewModel domainJobs;
    private final MachineJobs jobs;
    private final Map<MachineViewModel, BackupRun> byMachine = new HashMap<>();
    private final Signal changed = new Signal();

    public BackupMonitor(DomainJobsViewModel domainJobs, MachineJobs jobs) {
        this.domainJobs = domainJobs;
        this.jobs = jobs;
        domainJobs.adopt(DomainJob.Operation.BACKUP, this::adopt);
    }

    /** Fires when a backup comes, ends or is dismissed. */
    Signal changed() {
        return changed;
    }

    Optional<BackupRun> on(MachineViewModel machine) {
        return Optional.ofNullable(byMachine.get(machine));
    }

    boolean isRunning(MachineViewModel machine) {
        return on(machine).filter(run -> run.outcome().isEmpty()).isPresent();
    }

    void dismiss(BackupRun run) {
        byMachine.values().remove(run);
        changed.fire();
    }

    /** Completes, on the UI thread, once the host has taken or refused the backup. */
    CompletableFuture<?> start(MachineViewModel machine, BackupPlan plan) {
        if (isRunning(machine) || domainJobs.running(machine).isPresent()) {
            return CompletableFuture.failedFuture(new InputException(Text.of("backups.refused.busy")));
        }
        Domain domain = machine.domain();
        BackupRun run = add(
                machine,
                plan.base().isEmpty()
                        ? Messages.get("backups.title.full", machine.name())
                        : Messages.get("backups.title.incremental", machine.name()));
        Subscription claim = domainJobs.claim(machine, DomainJob.Operation.BACKUP, run);
        run.whenEnded(claim::unsubscribe);
        return machine.change(driver -> new Backups(driver).begin(domain, plan), jobs.ui())
                .whenComplete((started, failure) -> {
                    if (failure == null) {
                        run.follow(
                                CompletableFuture.completedFuture(Optional.of(started)),
                                uri -> plan.virshCommand(uri, domain));
                        domainJobs.expect(machine, DomainJob.Operation.BACKUP);
                        changed.fire();
                    } else {
                        claim.unsubscribe();
                        dismiss(run);
                    }
                });
    }

    // It may be one that an earlier run of Virtloom began, whose checkpoint still waits for the outcome.
    private BackupRun adopt(MachineViewModel machine) {
        Domain domain = machine.domain();
        BackupRun run = add(machine, Messages.of("domainjobs.title", DomainJob.Operation.BACKUP, machine.name()));
        run.follow(
                machine.host().isReadOnly()
                        ? CompletableFuture.completedFuture(Optional.empty())
                        : machine.host().withDriver(driver -> new Backups(driver).running(domain)),
                uri -> VirshCommand.on(uri, domain, List.of("domjobinfo")));
        return run;
    }

    private BackupRun add(MachineViewModel machine, String title) {
        BackupRun run = new BackupRun(machine, title, jobs, changed::fire);
        byMachine.put(machine, run);
        changed.fire();
        return run;
    }
}
