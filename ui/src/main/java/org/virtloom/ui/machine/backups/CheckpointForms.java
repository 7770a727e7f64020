package org.virtloom.ui.machine.backups;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.backup.ConfirmBackup;
import org.virtloom.connection.operation.backup.DeleteCheckpoint;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The forms that change a checkpoint. {@code afterwards} runs on the UI thread, whatever the outcome. */
record CheckpointForms(MachineViewModel machine, JobsViewModel jobs, Runnable afterwards) {
    FormViewModel delete(Checkpoint checkpoint, List<Checkpoint> descendants) {
        Field children = new Field(
                        "children", Messages.get("backups.delete.children", descendants.size()), Field.Kind.FLAG, "")
                .shownWhen(new SimpleBooleanProperty(!descendants.isEmpty()));
        Field metadata = new Field("metadata", Messages.get("backups.delete.metadata"), Field.Kind.FLAG, "");
        boolean stopped = !machine.domain().state().isActive();
        if (stopped) {
            metadata.required();
        }
        String title = Messages.get("backups.delete.title", checkpoint.name(), machine.name());
        return new FormViewModel(
                        title,
                        Messages.get("backups.delete.intro", machine.name(), checkpoint.name())
                                + (stopped ? "\n\n" + Messages.get("backups.delete.stopped") : ""),
                        Messages.get("backups.delete.button"),
                        List.of(children, metadata),
                        () -> run(new DeleteCheckpoint(
                                machine.connection(),
                                machine.domain(),
                                checkpoint,
                                new Checkpoint.Removal(children.isOn(), metadata.isOn()))))
                .destructive();
    }

    FormViewModel confirm(Checkpoint checkpoint) {

        String title = Messages.get("backups.confirm.title", checkpoint.name());
        return new FormViewModel(
                title,
                Messages.get("backups.confirm.intro", machine.name(), checkpoint.name()),
                Messages.get("backups.confirm.button"),
                List.of(),
                () -> run(new ConfirmBackup(machine.connection(), machine.domain(), checkpoint)));
    }

    private CompletableFuture<?> run(Operation<?, ?> operation) {
        return jobs.run(machine, operation).whenComplete((outcome, never) -> afterwards.run());
    }
}
