package org.virtloom.model.restore;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.HostOffer;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** Chooses the paths of restored disks. It never chooses a path that exists or that a machine uses. */
public final class DiskPlaces {
    private final List<Pool> pools;
    private final StorageMap storage;
    private final String chosenPool;
    private final Set<String> taken = new HashSet<>();
    private final Map<String, Long> neededByFolder = new TreeMap<>();
    private final List<Finding> findings = new ArrayList<>();

    /** {@code chosenPool} is empty for the disks' old places. {@code storage} must have their folders. */
    public DiskPlaces(List<Pool> pools, StorageMap storage, String chosenPool) {
        this.pools = pools;
        this.storage = storage;
        this.chosenPool = chosenPool;
    }

    /** Whether a path from a backup is safe to look up: absolute, normalized, and not a device. */
    public static boolean isPlain(String path) {
        try {
            return HostPaths.parse(path).equals(path) && HostPaths.isFile(path);
        } catch (InputException indirect) {
            return false;
        }
    }

    /** The pool for disks if none is chosen. It is "default", or else preferably not the one that holds the backups. */
    public static Optional<Pool> usualPool(List<Pool> pools, String backupFolder) {
        return pools.stream()
                .filter(Pool::holdsFiles)
                .min(Comparator.comparing((Pool pool) -> !pool.name().equals(HostOffer.DEFAULT))
                        .thenComparing(pool -> pool.path().equals(backupFolder))
                        .thenComparing(Pool::name));
    }

    /**
     * Empty, with a blocker among the findings, if there is no place.
     *
     * @param stem begins the file's name; empty to keep the old name where that is free
     * @param streamed whether the chain's files have to be put beside it first
     */
    public Optional<RestoredDisk> place(DiskChain chain, String stem, boolean streamed) {
        Optional<Pool> home = home(chain);
        Optional<Pool> place = chosenPool.isEmpty()
                ? home.or(() -> usualPool(pools, HostPaths.folder(chain.top())))
                : pools.stream().filter(pool -> pool.name().equals(chosenPool)).findFirst();
        if (place.isEmpty()) {
            return refuse(
                    "no-pool",
                    chosenPool.isEmpty()
                            ? Text.of("restore.check.noPlace", chain.target())
                            : Text.of("restore.check.noPool", chosenPool));
        }
        Pool pool = place.get();
        if (!isUsable(pool)) {
            return refuse("pool-cannot", Text.of("restore.check.poolCannot", pool.name()));
        }
        if (streamed && !pool.holdsFiles() && pools.stream().noneMatch(Pool::holdsFiles)) {
            return refuse("needs-files", Text.of("restore.check.needsFiles"));
        }
        String format = pool.holdsFiles() && !chain.format().equals("raw") ? "qcow2" : "raw";
        String path = freePath(pool, chain, stem, format);
        if (pool.name().isEmpty()) {
            findings.add(new Finding(
                    "old-place",
                    Verdict.WARNING,
                    Text.of("restore.check.oldPlace", chain.target(), path),
                    Text.of("restore.check.oldPlaceFix")));
        } else if (chosenPool.isEmpty() && home.isEmpty() && !chain.source().isEmpty()) {
            findings.add(Finding.of(
                    "other-place",
                    Verdict.NOTE,
                    Text.of("restore.check.otherPlace", chain.target(), chain.source(), pool.name())));
        }
        long flat = pool.holdsFiles() ? Math.min(chain.bytes(), chain.capacity()) : chain.capacity();
        neededByFolder.merge(
                pool.path(),
                flat + (streamed && pool.holdsFiles() && chain.layers().size() > 1 ? chain.bytes() : 0),
                Long::sum);
        return Optional.of(new RestoredDisk(chain, path, format));
    }

    /** The findings for all disks that were placed so far. */
    public List<Finding> findings() {
        List<Finding> all = new ArrayList<>(findings);
        neededByFolder.forEach((folder, needed) -> storage.folderOf(folder + "/disk")
                .map(StorageMap.Folder::freeBytes)
                .filter(free -> free > 0 && free < needed)
                .ifPresent(free -> all.add(Finding.of(
                        "space-short",
                        Verdict.WARNING,
                        Text.of("restore.check.room", new Size(needed), folder, new Size(free))))));
        return all.stream().distinct().toList();
    }

    public static boolean isUsable(Pool pool) {
        return pool.canMakePaths() && pool.can(VolumeAction.CLONE_INTO);
    }

    // A folder outside all pools is given as a pool without a name.
    private Optional<Pool> home(DiskChain chain) {
        String folder = HostPaths.folder(chain.source());
        return pools.stream()
                .filter(pool -> isUsable(pool)
                        && (pool.path().equals(folder) || pool.name().equals(folder)))
                .findFirst()
                .or(() -> storage.folderOf(chain.source())
                        .filter(found -> isPlain(chain.source()))
                        .map(found -> new Pool("", "dir", folder, found.freeBytes())));
    }

    private String freePath(Pool pool, DiskChain chain, String stem, String format) {
        String old = HostPaths.fileName(chain.source());
        String ending = !pool.holdsFiles() ? "" : format.equals("raw") ? ".img" : ".qcow2";
        boolean usable = old.matches("[^.\\p{Cntrl}-]\\P{Cntrl}{0,200}")
                && BackupName.ofFile(old).isEmpty();
        String start = (!stem.isEmpty()
                        ? stem
                        : (usable ? old.replaceFirst("\\.\\w+$", "") : chain.target()) + "-restored")
                .replaceAll("[^\\p{L}\\p{N}._+-]", "_");
        Stream<String> own = Stream.of(old).filter(name -> stem.isEmpty() && usable && format.equals(chain.format()));
        Stream<String> numbered = IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> start + (number == 1 ? "" : "-" + number) + ending);
        String path = Stream.concat(own, numbered)
                .map(name -> HostPaths.normal(pool.path() + "/" + name))
                .filter(this::isFree)
                .findFirst()
                .orElseThrow();
        taken.add(path);
        return path;
    }

    private boolean isFree(String path) {
        return !taken.contains(path)
                && storage.volume(path).isEmpty()
                && storage.usersOf(path).isEmpty()
                && storage.builtOn(path).isEmpty();
    }

    private Optional<RestoredDisk> refuse(String id, Text text) {
        findings.add(Finding.of(id, Verdict.BLOCKER, text));
        return Optional.empty();
    }
}
