package org.virtloom.ui.host.storage;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.virtloom.connection.api.storage.VolumeDownloads;
import org.virtloom.connection.api.storage.VolumeTransfer;
import org.virtloom.connection.api.storage.VolumeUploads;
import org.virtloom.model.job.Progress;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.jobs.JobControl;
import org.virtloom.ui.host.items.HostJob;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.kit.Command;

/** Runs uploads and downloads as jobs, with progress and Cancel. */
public record TransferJobs(HostScope scope) {
    /** A transfer's outcome, on the UI thread, and what it shows meanwhile. */
    public record Running<T>(CompletableFuture<T> result, JobControl control) {
        /** Completes as soon as data flows. A form that waits for this keeps its input when the host refuses. */
        public CompletableFuture<?> underWay() {
            CompletableFuture<Object> flowing = new CompletableFuture<>();
            control.progress().subscribe(progress -> progress.ifPresent(flowing::complete));
            return CompletableFuture.anyOf(result, flowing);
        }
    }

    public Running<Volume> upload(Path file, String pool, String name) {
        HostJob job = HostJob.of(
                        Messages.get("storage.uploadJob", name, pool),
                        Messages.get("storage.uploaded"),
                        "vol-create-as",
                        "--pool",
                        pool,
                        "--name",
                        name,
                        "0")
                .then("vol-upload", "--pool", pool, "--vol", name, "--file", file.toString(), "--sparse");
        return run(
                job,
                Messages.get("storage.uploadQuit"),
                progress -> new VolumeUploads(scope.host().opener()).upload(file, pool, name, progress));
    }

    Running<Path> download(Volume volume, Path file, boolean replace) {
        HostJob job = HostJob.of(
                Messages.get("storage.downloadJob", volume.name()),
                Messages.get("storage.downloaded", file),
                "vol-download",
                "--pool",
                volume.pool(),
                "--vol",
                volume.name(),
                "--file",
                file.toString(),
                "--sparse");
        return run(
                job,
                Messages.get("storage.downloadQuit"),
                progress -> new VolumeDownloads(scope.host().opener())
                        .download(volume.pool(), volume.name(), file, replace, progress));
    }

    private <T> Running<T> run(HostJob job, String quitWarning, Function<Consumer<Progress>, VolumeTransfer<T>> start) {
        JobControl control = JobControl.alongside();
        VolumeTransfer<T> transfer = start.apply(
                progress -> scope.ui().execute(() -> control.progress().set(Optional.of(progress))));
        control.commands().add(Command.always("cancel-transfer", Messages.get("common.cancel"), transfer::cancel));
        control.quitWarning().set(quitWarning);
        return new Running<>(scope.track(job, transfer.result(), control), control);
    }
}
