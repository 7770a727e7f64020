package org.virtloom.connection.api.storage;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.NewImage;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/**
 * Finds out which images a host has and who uses them. libvirt reports only files that are in a pool, so any other
 * folder is made a transient pool while it is read. That changes nothing in the folder.
 */
public record ImageSurvey(Driver driver) {
    // Two surveys at once would interfere with each other's transient pools.
    private static final Map<Object, CompletableFuture<?>> LATEST = new ConcurrentHashMap<>();

    /**
     * Reads only these images, the free space in their folders, and the images that {@code domain} and its snapshots
     * use.
     */
    public CompletableFuture<StorageMap> around(Domain domain, Set<String> images) {
        return run(images, false, uses -> uses.of(Refs.to(domain)), this::unchanged);
    }

    /** Reads only these images and the free space in their folders. */
    public CompletableFuture<StorageMap> look(Set<String> images) {
        return run(images, false, uses -> completedFuture(List.of()), this::unchanged);
    }

    /** Reads every machine and pool, and the folders of these images. */
    public CompletableFuture<StorageMap> wholeHost(Set<String> images) {
        return run(images, true, uses -> uses.asKnown(Optional.empty(), images), this::unchanged);
    }

    /** The same, for one machine's disks and for more images that are still being determined. */
    public CompletableFuture<StorageMap> wholeHost(UUID machine, CompletableFuture<Set<String>> more) {
        FolderReader folders = new FolderReader(driver, Set.of(), true);
        return run(
                folders,
                reader -> reader.asKnown(Optional.of(machine), Set.of()).thenCombine(more, (uses, images) -> {
                    folders.include(images);
                    uses.stream()
                            .filter(use -> !use.boots() && use.domain().equals(machine))
                            .forEach(use -> folders.include(Set.copyOf(use.chain())));
                    return uses;
                }),
                this::unchanged);
    }

    /** Creates empty images at unused paths, and passes each path to {@code made} as soon as the image exists. */
    public CompletableFuture<Done> create(List<NewImage> images, Consumer<String> made) {
        Set<String> paths =
                images.stream().map(wanted -> wanted.image().source()).collect(Collectors.toSet());
        return run(paths, false, uses -> completedFuture(List.of()), storage -> {
            CompletableFuture<Done> created = completedFuture(Done.DONE);
            for (NewImage wanted : images) {
                String path = wanted.image().source();
                StorageMap.Folder folder = storage.folderOf(path)
                        .filter(unused -> storage.volume(path).isEmpty())
                        .orElseThrow(() -> new ExplainedException(
                                Text.of("migration.cannotCreate", path),
                                storage.whyUnreadable(path).orElse(Text.NONE).toString()));
                created = created.thenCompose(done -> driver.call(new PoolLookup(folder.pool())))
                        .thenCompose(pool -> driver.call(new VolumeCreate(pool, wanted.toVolumeXml())))
                        .thenApply(volume -> {
                            made.accept(path);
                            return Done.DONE;
                        });
            }
            return created;
        });
    }

    /** Deletes all of the images, or none if anything uses or might use one of them. */
    public CompletableFuture<Done> delete(List<String> images) {
        return delete(images, Set.of());
    }

    /** {@code acceptedDoubts} are those of {@link Deletability#doubts} that the user has seen and accepted. */
    public CompletableFuture<Done> delete(List<String> images, Set<Text> acceptedDoubts) {
        int reconnections = driver.reconnections();
        return beforeDeleting(Set.copyOf(images), storage -> {
                    requireDeletable(storage, images, acceptedDoubts);
                    CompletableFuture<List<String>> left = completedFuture(images);
                    for (String image : images) {
                        Volume volume = storage.volume(image).orElseThrow();
                        left = left.thenCompose(rest -> new Volumes(driver)
                                .lookUp(volume.pool(), volume.name())
                                .thenCompose(ref ->
                                        // A machine may have started to use the image while the connection was down.
                                        driver.reconnections() > reconnections
                                                ? completedFuture(rest)
                                                : driver.call(new VolumeDelete(ref))
                                                        .thenApply(done -> rest.subList(1, rest.size()))));
                    }
                    return left;
                })
                .thenCompose(rest -> rest.isEmpty() ? completedFuture(Done.DONE) : delete(rest, acceptedDoubts));
    }

    public static void requireDeletable(StorageMap storage, List<String> images, Set<Text> acceptedDoubts) {
        Deletability check = new Deletability(storage, images);
        for (String image : images) {
            if (!check.obstacle(image).isEmpty()) {
                throw new ExplainedException(Text.of("blocks.delete.refused", image, check.obstacle(image)), "");
            }
        }
        if (!acceptedDoubts.containsAll(check.doubts())) {
            throw new DoubtException(check.doubts());
        }
    }

    /**
     * Deletes an image that was just created, unless something has started to use it. No older image can be based on
     * it.
     */
    public CompletableFuture<Done> discard(String image) {
        return beforeDeleting(Set.of(image), storage -> {
            List<Text> users = new Deletability(storage, List.of()).users(image);
            if (!users.isEmpty()) {
                throw new ExplainedException(Text.of("blocks.delete.used", Listing.of(users)), "");
            }
            if (storage.lacks(image)) {
                return completedFuture(Done.DONE);
            }
            return new Volumes(driver)
                    .lookUp(
                            storage.volume(image).map(Volume::pool).orElse(HostPaths.folder(image)),
                            HostPaths.fileName(image))
                    .thenCompose(ref -> driver.call(new VolumeDelete(ref)));
        });
    }

    /**
     * Does brief work while the folders of these images are pools. All other surveys wait for it; {@link HeldFolders}
     * is for long work.
     */
    public <T> CompletableFuture<T> within(Set<String> images, Function<StorageMap, CompletableFuture<T>> work) {
        return run(images, false, uses -> completedFuture(List.of()), work);
    }

    // Read the machines only when it is this survey's turn, so that there is no wait between reading and deleting.
    private <T> CompletableFuture<T> beforeDeleting(
            Set<String> images, Function<StorageMap, CompletableFuture<T>> work) {
        return inTurn(() -> readAndWork(new FolderReader(driver, images, true), new ImageUses(driver).all(), work));
    }

    private CompletableFuture<StorageMap> unchanged(StorageMap storage) {
        return completedFuture(storage);
    }

    private <T> CompletableFuture<T> run(
            Set<String> images,
            boolean everything,
            Function<ImageUses, CompletableFuture<List<ImageUse>>> users,
            Function<StorageMap, CompletableFuture<T>> work) {
        return run(new FolderReader(driver, images, everything), users, work);
    }

    private <T> CompletableFuture<T> run(
            FolderReader folders,
            Function<ImageUses, CompletableFuture<List<ImageUse>>> users,
            Function<StorageMap, CompletableFuture<T>> work) {
        Supplier<CompletableFuture<List<ImageUse>>> reading = () -> users.apply(new ImageUses(driver));
        // Reading thousands of machines is slow and needs no pool, so it is done without blocking other surveys.
        return takesLong(folders)
                .thenCompose(slow -> slow
                        ? reading.get()
                                .thenCompose(uses -> inTurn(() -> readAndWork(folders, completedFuture(uses), work)))
                        : inTurn(() -> readAndWork(folders, reading.get(), work)));
    }

    private CompletableFuture<Boolean> takesLong(FolderReader folders) {
        return folders.readsEverything() && driver.knownImages().isEmpty()
                ? driver.call(new ListDomains(Flags.Listing.ALL)).thenApply(all -> all.size() > ImageUses.MANY_MACHINES)
                : completedFuture(false);
    }

    private static <T> CompletableFuture<T> readAndWork(
            FolderReader folders,
            CompletableFuture<List<ImageUse>> uses,
            Function<StorageMap, CompletableFuture<T>> work) {
        return Futures.thenAlways(folders.read(uses).thenComposeAsync(work), folders::close);
    }

    /** Does work while no survey of the host runs. */
    <T> CompletableFuture<T> inTurn(Supplier<CompletableFuture<T>> work) {
        synchronized (LATEST) {
            CompletableFuture<T> result = LATEST.getOrDefault(driver.host(), completedFuture(Done.DONE))
                    .thenComposeAsync(before -> work.get());
            CompletableFuture<Done> over = result.handle((value, failure) -> Done.DONE);
            LATEST.put(driver.host(), over);
            Futures.afterwards(over, Runnable::run, () -> LATEST.remove(driver.host(), over));
            return result;
        }
    }
}
