package org.virtloom.ui.fleet.jobs;

import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;

/** One thing that was asked of a host. */
public final class JobViewModel {
    /**
     * What a job is about.
     *
     * @param subject the machine that it concerns
     *
     * @param virshCommand the command that does the same
     */
    public record Description(Object subject, String title, String virshCommand) {}

    /** How far a job is. */
    public enum State {
        RUNNING,
        DONE,
        CANCELLED,
        FAILED
    }

    /** A state with its words. */
    public record Status(State state, String text, String detail) {}

    private final Description description;
    private JobControl control;
    private final long startedMillis = System.currentTimeMillis();
    private final ObjectProperty<Status> status =
            new SimpleObjectProperty<>(new Status(State.RUNNING, Messages.get("jobs.working"), ""));

    JobViewModel(Description description, JobControl control) {
        this.description = description;
        this.control = control;
    }

    public JobControl control() {
        return control;
    }

    /** The outcome or, until there is one, the progress. */
    public String text() {
        return is(State.RUNNING) ? control.text() : status.get().text();
    }

    public Description description() {
        return description;
    }

    public long startedMillis() {
        return startedMillis;
    }

    public ObservableValue<Status> status() {
        return status;
    }

    public boolean is(State state) {
        return status.get().state() == state;
    }

    void succeed(String outcome) {
        end(new Status(State.DONE, outcome, ""));
    }

    void cancel(String outcome) {
        end(new Status(State.CANCELLED, outcome, ""));
    }

    void fail(Failure problem) {
        end(new Status(State.FAILED, problem.cause().toString(), problem.detail()));
    }

    private void end(Status outcome) {
        // The job stays in the list, and its buttons would keep the window that started it in memory.
        control = new JobControl();
        status.set(outcome);
    }
}
