package org.virtloom.ui.fleet.jobs;

import java.util.concurrent.Executor;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.job.ProgressMeter;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Command;

/** LEGACY */
public final class LegacyGauge {
    private final MachineViewModel machine;
    private final Executor ui;
    private final JobControl control;
    private final ProgressMeter meter = new ProgressMeter();
    private final StringProperty obstacle = new SimpleStringProperty("");
    private boolean aborted;

    public LegacyGauge(MachineViewModel machine, Executor ui, JobControl control) {
        this.machine = machine;
        this.ui = ui;
        this.control = control;
        if (!machine.host().isReadOnly()) {
            control.commands().add(new Command("abort-job", Messages.get("common.cancel"), obstacle, this::abort));
        }
    }

    public void show(DomainJob job) {
        if (!job.canBeAborted()) {
            obstacle.set(Messages.get("domainjobs.unabortable"));
        }
        control.progress().set(job.data().map(data -> meter.read(job.elapsedMillis(), data.done(), data.total())));
    }

    /** Whether the user asked for the job's end, and the host has not refused. */
    public boolean wasAborted() {
        return aborted;
    }

    private void abort() {
        Domain domain = machine.domain();
        aborted = true;
        obstacle.set(Messages.get("domainjobs.aborting"));
        control.note().set(Messages.get("domainjobs.aborting"));
        Futures.whenDone(
                machine.change(driver -> new DomainJobs(driver).abort(domain), ui),
                Runnable::run,
                done -> {},
                failure -> {
                    aborted = false;
                    obstacle.set("");
                    control.note()
                            .set(Messages.get(
                                    "domainjobs.refused", Failures.of(failure).cause()));
                });
    }
}
