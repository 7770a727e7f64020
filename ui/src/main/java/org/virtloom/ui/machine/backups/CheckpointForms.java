package org.virtloom.ui.machine.backups;

import java.util.List;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.api.snapshot.Backups;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.MachineJobs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The forms that change a checkpoint. {@code afterwards} runs on the UI thread, whatever the outcome. */
record CheckpointForms(MachineViewModel machine, MachineJobs jobs, Runnable afterwards) {
    FormViewModel delete(Checkpoint checkpoint, List<Checkpoint> descendants) {
        Field children = new Field(
                        "children", Messages.count("backups.delete.children", descendants.size()), Field.Kind.FLAG, "")
                .shownWhen(new SimpleBooleanProperty(!descendants.isEmpty()));
        Field metadata = new Field("metadata", Messages.get("backups.delete.metadata"), Field.Kind.FLAG, "");
        boolean stopped = !machine.domain().state().isActive();
        if (stopped) {
            metadata.required();
        }
        String title = Messages.get("backups.delete.title", checkpoint.name(), machine.name());
        return new FormViewModel(
                        title,
                        Messages.get("backups.delete.intro")
                                + (stopped ? "\n\n" + Messages.get("backups.delete.stopped") : ""),
                        Messages.get("backups.delete.button"),
                        List.of(children, metadata),
                        () -> {
                            Domain domain = machine.domain();
                            Checkpoint.Removal removal = new Checkpoint.Removal(children.isOn(), metadata.isOn());
                            return jobs.start(
                                            machine,
                                            title,
                                            done -> Messages.get("backups.delete.done"),
                                            uri -> checkpoint.deleteCommand(uri, domain, removal),
                                            driver ->
                                                    new Checkpoints(driver).delete(domain, checkpoint.name(), removal))
                                    .whenComplete((done, failure) -> afterwards.run());
                        })
                .destructive();
    }

    FormViewModel confirm(Checkpoint checkpoint) {
        BackupRecord backup = checkpoint.backup().orElseThrow();
        String title = Messages.get("backups.confirm.title", checkpoint.name());
        return new FormViewModel(
                title, Messages.get("backups.confirm.intro"), Messages.get("backups.confirm.button"), List.of(), () -> {
                    Domain domain = machine.domain();
                    return jobs.start(
                                    machine,
                                    title,
                                    done -> Messages.of("backups.fate", Backups.Fate.CONFIRMED),
                                    uri -> checkpoint.confirmCommand(uri, domain),
                                    driver -> new Backups(driver).confirm(domain, checkpoint.name(), backup))
                            .whenComplete((done, failure) -> afterwards.run());
                });
    }
}
