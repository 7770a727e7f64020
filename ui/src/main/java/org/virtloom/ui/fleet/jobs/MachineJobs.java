package org.virtloom.ui.fleet.jobs;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.text.Messages;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.fleet.MachineViewModel;

/** LEGACY: it will be replaced by JobsViewModel throughout. */
public record MachineJobs(JobsViewModel all, Executor ui) {
    @SuppressWarnings("FutureReturnValueIgnored") // The job shows the outcome.
    public <T> void run(
            MachineViewModel machine,
            String title,
            String success,
            Function<LibvirtUri, String> virshCommand,
            Function<Driver, CompletableFuture<T>> work) {
        start(machine, title, result -> success, virshCommand, work);
    }

    public <T> CompletableFuture<T> start(
            MachineViewModel machine,
            String title,
            Function<T, String> success,
            Function<LibvirtUri, String> virshCommand,
            Function<Driver, CompletableFuture<T>> work) {
        CompletableFuture<T> result = machine.change(work, ui);
        follow(machine, title, virshCommand, result.thenApply(success), new JobControl());
        return result;
    }

    public CompletableFuture<?> untilUnderWay(MachineViewModel machine, CompletableFuture<?> work) {
        CompletableFuture<Object> progressed = new CompletableFuture<>();
        all.holding(machine)
                .ifPresent(job -> job.progress().subscribe(progress -> progress.ifPresent(progressed::complete)));
        return CompletableFuture.anyOf(work, progressed);
    }

    public void follow(
            MachineViewModel machine,
            String title,
            Function<LibvirtUri, String> virshCommand,
            CompletableFuture<String> outcome,
            JobControl control) {
        all.track(
                new LegacyDescription(
                        machine,
                        Messages.get("jobs.onHost", title, machine.host().name()),
                        machine.host().uri().map(virshCommand).orElse("")),
                outcome,
                control);
    }
}
