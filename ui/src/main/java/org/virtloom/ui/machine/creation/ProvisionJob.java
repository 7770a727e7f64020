package org.virtloom.ui.machine.creation;

import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.operation.create.Provisioning;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.jobs.JobControl;
import org.virtloom.ui.host.items.HostJob;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Units;

/** Makes a machine as a job, with progress and Cancel. */
final class ProvisionJob {
    final JobControl control = JobControl.alongside();
    /** Completes on the UI thread. */
    final CompletableFuture<UUID> result;

    ProvisionJob(HostScope scope, Blueprint blueprint, boolean start) {
        Provisioning work = Provisioning.start(
                scope.host().opener(),
                blueprint,
                start,
                (step, progress) -> scope.ui().execute(() -> {
                    control.progress().set(progress);
                    control.note()
                            .set(progress.map(
                                            figures -> Messages.get("creation.progress", step, Units.progress(figures)))
                                    .orElse(step.toString()));
                }));
        BooleanProperty cancelling = new SimpleBooleanProperty();
        control.commands()
                .add(new Command(
                        "cancel-creation",
                        Messages.get("common.cancel"),
                        cancelling.map(asked -> asked ? Messages.get("creation.cancelling") : ""),
                        () -> {
                            cancelling.set(true);
                            work.cancel();
                        }));
        control.quitWarning().set(Messages.get("creation.quit"));
        String title = blueprint
                .original()
                .map(original -> Messages.get("cloning.job", original.name(), blueprint.name()))
                .orElseGet(() -> Messages.get("creation.job", blueprint.name()));
        result = scope.track(
                new HostJob(
                        title,
                        start ? Messages.get("creation.started") : Messages.get("resources.created"),
                        blueprint.commands(start)),
                work.result(),
                control);
    }
}
