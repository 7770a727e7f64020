package org.virtloom.model.storage;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;

/** Whether images can be deleted together without anything losing its data. */
public record Deletability(StorageMap storage, Collection<String> together) {
    /** Empty when nothing stands in the way. */
    public String obstacle(String image) {
        if (storage.volume(image).isEmpty()) {
            return storage.folderOf(image).isPresent()
                    ? Messages.get("blocks.delete.gone")
                    : Messages.get("blocks.delete.outOfReach");
        }
        List<String> users = users(image);
        return users.isEmpty() ? "" : Messages.get("blocks.delete.used", Listing.of(users));
    }

    /** What could not be checked, as a sentence for each case. The user may know better, and accept them. */
    public List<String> doubts() {
        if (together.isEmpty()) {
            return List.of();
        }
        Stream<String> unread = storage.untraceable().stream()
                .map(use -> use.last().equals(ImageUse.UNKNOWN)
                        ? Messages.get("blocks.delete.unreadMachine", use.who())
                        : Messages.get("blocks.delete.untraceable", use.who(), use.last()));
        boolean deletesDevice = together.stream()
                .flatMap(image -> storage.volume(image).stream())
                .anyMatch(volume -> volume.path().startsWith("/dev/"));
        Stream<String> devices = storage.unknownDevices().entrySet().stream()
                .filter(device -> deletesDevice)
                .map(device -> Messages.get(
                        "blocks.delete.unknownDevice", device.getValue().who(), device.getKey()));
        return Stream.concat(unread, devices).distinct().sorted().toList();
    }

    /** The machines, snapshots and other images that need an image. */
    public List<String> users(String image) {
        return Stream.concat(
                        storage.usersOf(image).stream().map(ImageUse::who),
                        storage.unattachedOverlaysOf(image).stream()
                                .map(Volume::path)
                                .filter(overlay ->
                                        together.stream().noneMatch(other -> storage.isSame(overlay, other))))
                .distinct()
                .toList();
    }
}
