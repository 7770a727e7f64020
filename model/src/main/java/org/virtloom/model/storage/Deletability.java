package org.virtloom.model.storage;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** Checks whether images can be deleted together without data loss for any machine, snapshot or other image. */
public record Deletability(StorageMap storage, Collection<String> together) {
    /** Why an image cannot be deleted; empty if it can. */
    public Text obstacle(String image) {
        if (storage.volume(image).isEmpty()) {
            return storage.folderOf(image).isPresent()
                    ? Text.of("blocks.delete.gone")
                    : Text.of("blocks.delete.outOfReach");
        }
        List<Text> users = users(image);
        return users.isEmpty() ? protection(image) : Text.of("blocks.delete.used", Listing.of(users));
    }

    /** Why an image must not be changed or deleted because it is part of a backup; empty if it is not. */
    public Text protection(String image) {
        return storage.volume(image)
                .filter(volume -> BackupVolumes.ownerOf(volume.name()).isPresent())
                .map(volume -> BackupVolumes.protection(volume.name(), storage.namesIn(volume.pool())))
                .orElse(Text.NONE);
    }

    /** What could not be checked, as a sentence for each case. The user may know better, and accept them. */
    public List<Text> doubts() {
        if (together.isEmpty()) {
            return List.of();
        }
        Stream<Text> unread = storage.untraceable().stream()
                .map(use -> use.last().equals(ImageUse.UNKNOWN)
                        ? Text.of("blocks.delete.unreadMachine", use.who())
                        : Text.of("blocks.delete.untraceable", use.who(), use.last()));
        boolean deletesDevice = together.stream()
                .flatMap(image -> storage.volume(image).stream())
                .anyMatch(volume -> volume.path().startsWith("/dev/"));
        Stream<Text> devices = storage.unknownDevices().entrySet().stream()
                .filter(device -> deletesDevice)
                .map(device ->
                        Text.of("blocks.delete.unknownDevice", device.getValue().who(), device.getKey()));
        return Stream.concat(unread, devices)
                .distinct()
                .sorted(Comparator.comparing(Text::toString))
                .toList();
    }

    /** A blocker for each image that cannot be deleted, and a warning for each check that could not be made. */
    public List<Finding> findings() {
        return Stream.concat(
                        together.stream()
                                .filter(image -> !obstacle(image).isEmpty())
                                .map(image -> Finding.of(
                                        "image-in-use",
                                        Verdict.BLOCKER,
                                        Text.of("blocks.delete.refused", image, obstacle(image)))),
                        doubts().stream().map(doubt -> Finding.of("use-unknown", Verdict.WARNING, doubt)))
                .toList();
    }

    /** The machines, snapshots and other images that need an image. */
    public List<Text> users(String image) {
        return Stream.concat(
                        storage.usersOf(image).stream().map(ImageUse::who),
                        storage.unattachedOverlaysOf(image).stream()
                                .map(Volume::path)
                                .filter(overlay -> together.stream().noneMatch(other -> storage.isSame(overlay, other)))
                                .map(Text::verbatim))
                .distinct()
                .toList();
    }
}
