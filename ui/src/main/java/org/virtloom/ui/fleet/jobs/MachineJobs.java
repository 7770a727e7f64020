package org.virtloom.ui.fleet.jobs;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.text.Messages;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.fleet.MachineViewModel;

/** Runs a change to a machine as a job. */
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

    /** For callers that follow the outcome too. The future completes on the UI thread. */
    public <T> CompletableFuture<T> start(
            MachineViewModel machine,
            String title,
            Function<T, String> success,
            Function<LibvirtUri, String> virshCommand,
            Function<Driver, CompletableFuture<T>> work) {
        return start(machine, title, success, virshCommand, work, Witness.NONE);
    }

    public <T> CompletableFuture<T> start(
            MachineViewModel machine,
            String title,
            Function<T, String> success,
            Function<LibvirtUri, String> virshCommand,
            Function<Driver, CompletableFuture<T>> work,
            Witness witness) {
        CompletableFuture<T> result = machine.change(work, ui);
        follow(machine, title, virshCommand, result.thenApply(success), JobControl.witnessed(witness));
        return result;
    }

    /**
     * Completes with the job that was just started, or as soon as that shows progress. A form that waits for this keeps
     * its input when the host refuses, yet does not stand between the user and a long job's Cancel.
     */
    public CompletableFuture<?> untilUnderWay(MachineViewModel machine, CompletableFuture<?> work) {
        CompletableFuture<Object> progressed = new CompletableFuture<>();
        all.holding(machine)
                .ifPresent(job ->
                        job.control().progress().subscribe(progress -> progress.ifPresent(progressed::complete)));
        return CompletableFuture.anyOf(work, progressed);
    }

    /** Shows work that is under way, and that ends in what to tell the user. */
    public void follow(
            MachineViewModel machine,
            String title,
            Function<LibvirtUri, String> virshCommand,
            CompletableFuture<String> outcome,
            JobControl control) {
        all.track(
                new JobViewModel.Description(
                        machine,
                        Messages.get("jobs.onHost", title, machine.host().name()),
                        machine.host().uri().map(virshCommand).orElse("")),
                outcome.exceptionallyComposeAsync(
                        failure -> ConnectionException.hidesOutcome(failure)
                                ? LostAnswer.clearUp(machine, control, failure)
                                : failedFuture(failure),
                        ui),
                control);
    }
}
