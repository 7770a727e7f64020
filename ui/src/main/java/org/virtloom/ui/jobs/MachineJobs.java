package org.virtloom.ui.jobs;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.fleet.MachineViewModel;

/** Runs a change to a machine as a job. */
public record MachineJobs(JobsViewModel all, Executor ui) {

    public <T> void run(
            MachineViewModel machine,
            String title,
            String success,
            Function<LibvirtUri, String> virshCommand,
            Function<Driver, CompletableFuture<T>> work) {
        CompletableFuture<T> result = machine.change(work, ui);
        all.track(
                new JobViewModel.Description(
                        machine,
                        title,
                        success,
                        machine.host().uri().map(virshCommand).orElse("")),
                result);
    }
}
