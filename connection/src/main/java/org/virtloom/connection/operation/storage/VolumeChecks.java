package org.virtloom.connection.operation.storage;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.Text;

/** The checks that the operations on volumes share. Each reads the host as it is now. */
public record VolumeChecks(Steps steps) {

    public Pool pool(String name) {
        return new HostChoices(steps.driver())
                .pools().join().stream()
                        .filter(pool -> pool.name().equals(name))
                        .findFirst()
                        .orElseThrow(() -> new BlockedException("pool-missing", Text.of("storage.noSuchPool", name)));
    }

    public Pool poolThatCan(String name, VolumeAction action) {
        Pool pool = pool(name);
        steps.require(
                pool.can(action),
                "pool-cannot",
                action == VolumeAction.CREATE ? Text.of("storage.noNewVolumes") : Text.of("storage.poolCannot", name));
        return pool;
    }

    /** Reads a volume again, which makes libvirt update its size. */
    public Volume volume(Volume seen) {
        return Futures.recover(
                        new Volumes(steps.driver()).describe(seen.pool(), seen.name()),
                        refusal -> refusal.is(ErrorCode.NO_STORAGE_VOL),
                        () -> failedFuture(new BlockedException("volume-gone", Text.of("jobs.lost.gone", seen.name()))))
                .join();
    }

    /** Only known volumes are checked. libvirt itself refuses a file that the pool does not know yet. */
    public void requireFree(String pool, String name) {
        steps.requireNo("bad-name", HostObject.nameObstacle(name));
        boolean taken = Futures.orElse(
                        new Volumes(steps.driver()).lookUp(pool, name).thenApply(found -> true),
                        refusal -> refusal.is(ErrorCode.NO_STORAGE_VOL),
                        false)
                .join();
        steps.require(!taken, "name-taken", Text.of("resources.nameTaken", name));
    }

    /** The running machines that may write to a volume. */
    public List<String> writers(Volume volume) {
        return writers(
                volume, new Volumes(steps.driver()).usage(List.of(volume)).join());
    }

    List<String> writers(Volume volume, StorageMap storage) {
        return storage.writersOf(
                volume,
                steps.call(new ListDomains(Flags.Listing.ALL)).stream()
                        .filter(ref -> ref.id() >= 0)
                        .map(DomainRef::uuid)
                        .collect(Collectors.toSet()));
    }

    /** The arguments of a virsh command on a volume. */
    public static List<String> command(String name, Volume volume, String... options) {
        return Stream.concat(Stream.of(name, "--pool", volume.pool(), "--vol", volume.name()), Stream.of(options))
                .toList();
    }
}
