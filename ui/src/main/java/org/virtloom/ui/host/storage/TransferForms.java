package org.virtloom.ui.host.storage;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.transfer.DownloadVolume;
import org.virtloom.connection.operation.transfer.UploadVolume;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The forms that start an upload or a download. */
record TransferForms(HostScope scope, ItemsViewModel<VolumeRow> volumes) {
    void upload(PoolDetails pool) {
        String title = Messages.get("storage.uploadTo", pool.name());
        Field file = fileField("");
        file.helpedBy(Command.always(
                "browse-file",
                Messages.get("storage.browse"),
                () -> scope.prompts().chooseFile(title, path -> file.value().set(path.toString()))));

        Field name = Inputs.name("", VolumeForms.takenIn(volumes));
        Inputs.derive(name, file, text -> text.strip().replaceFirst("^.*[/\\\\]", ""));
        scope.prompts()
                .fill(new FormViewModel(
                        title,
                        (Messages.get("storage.uploadText") + " " + VolumeForms.room(pool)).strip(),
                        Messages.get("storage.uploadButton"),
                        List.of(file, name),
                        () -> {
                            Job<Volume> job = scope.start(
                                    new UploadVolume(scope.connection(), path(file.text()), pool.name(), name.text()),
                                    Accepted.NONE);
                            volumes.select(name.text());
                            return scope.jobs().untilUnderWay(job);
                        }));
    }

    /** {@code writers} are the running machines that use the volume. */
    void download(VolumeRow row, List<String> writers) {
        Volume volume = row.volume();
        String title = Messages.get("storage.downloadJob", volume.name());
        // The name comes from the host, and must not lead to another folder.
        String name = volume.name().replaceAll("[/\\\\:]", "_");
        Field file = fileField(scope.host().environment().home() + File.separator + name);
        Field replace = Inputs.flag("replace", Messages.get("storage.replace"), false);
        file.value().subscribe((before, after) -> replace.value().set(""));
        file.helpedBy(Command.always(
                "browse-file",
                Messages.get("storage.browse"),
                () -> scope.prompts()
                        .chooseNewFile(title, name, path -> file.value().set(path.toString()))));

        String intro = Stream.of(
                        writers.isEmpty() ? "" : Messages.get("storage.downloadLive", Listing.of(writers)),
                        volume.backing().isEmpty() ? "" : Messages.get("storage.downloadOverlay", volume.backing()))
                .collect(Collectors.joining(" "))
                .strip();
        scope.prompts()
                .fill(new FormViewModel(
                        title,
                        intro,
                        Messages.get("storage.downloadButton"),
                        List.of(file, replace),
                        () -> scope.jobs()
                                .untilUnderWay(scope.start(
                                        new DownloadVolume(
                                                scope.connection(), volume, path(file.text()), replace.isOn()),
                                        writers.isEmpty()
                                                ? Accepted.NONE
                                                : Accepted.ids(Set.of(DownloadVolume.IN_USE))))));
    }

    private Field fileField(String initial) {
        return Inputs.text("file", Messages.get("storage.localFile"), initial)
                .required()
                .check(this::path);
    }

    private Path path(String text) throws InputException {
        return Inputs.localPath(text, scope.host().environment().home());
    }
}
