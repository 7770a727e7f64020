package org.virtloom.connection.simulator.storage;

import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.connection.calls.DiskErrorCode;
import org.virtloom.connection.calls.DomainBlockResize;
import org.virtloom.connection.calls.DomainGetBlockInfo;
import org.virtloom.connection.calls.DomainGetDiskErrors;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.ListVolumes;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.calls.VolumeGetXml;
import org.virtloom.connection.calls.VolumeLookup;
import org.virtloom.connection.calls.VolumeLookupByPath;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.calls.VolumeResize;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.core.Definition;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDevices;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/** Simulates volumes, and disks as the images behind them. A volume's key is its path. */
public final class StorageCalls {

    private static final int ERROR_NO_SPACE = 2;

    private StorageCalls() {}

    public static void register(Handlers handlers) {
        handlers.on(
                PoolLookup.class,
                (host, call) -> new PoolRef(call.name(), pool(host, call.name()).uuid()));
        handlers.on(
                ListVolumes.class,
                (host, call) -> volumes(host.resources.requireActive(
                                pool(host, call.pool().name())))
                        .toList());
        handlers.on(
                VolumeLookup.class,
                (host, call) -> volumes(pool(host, call.pool().name()))
                        .filter(volume -> volume.name().equals(call.name()))
                        .findFirst()
                        .orElseThrow(StorageCalls::missing));
        handlers.on(
                VolumeLookupByPath.class, (host, call) -> at(host, call.path()).orElseThrow(StorageCalls::missing));
        handlers.on(
                VolumeGetXml.class,
                (host, call) -> document(host, call.volume()).toTidyXml());
        handlers.onCommand(VolumeDelete.class, (host, call) -> {
            document(host, call.volume()).remove();
            host.resources.contents.remove(call.volume().key());
        });
        handlers.onCommand(VolumeResize.class, (host, call) -> resize(document(host, call.volume()), call.bytes()));
        handlers.on(VolumeCreate.class, (host, call) -> create(host, call.pool(), call.xml()));
        handlers.on(DomainGetBlockInfo.class, (host, call) -> {
            Optional<XmlElement> image = imageOf(host, call.domain(), call.disk());
            long capacity =
                    image.flatMap(volume -> size(volume, "capacity")).orElse(SimulatedImages.SIZE_OF_UNKNOWN_IMAGES);
            return new DomainGetBlockInfo.Reply(
                    image.flatMap(volume -> size(volume, "allocation")).orElse(capacity / 3), capacity);
        });
        handlers.onCommand(
                DomainBlockResize.class,
                (host, call) -> resize(
                        imageOf(host, host.activeDomain(call.domain()).ref(), call.disk())
                                .orElseThrow(StorageCalls::missing),
                        call.bytes()));
        handlers.on(DomainGetDiskErrors.class, (host, call) -> {
            SimulatedDomain domain = host.activeDomain(call.domain());
            // A simulated guest that an I/O error has paused has filled its last disk.
            return DomainOutline.of(domain.run().xml()).disks().stream()
                    .reduce((earlier, later) -> later)
                    .filter(disk -> domain.status().reason() == StateReason.IO_ERROR)
                    .map(disk -> new DiskErrorCode(disk.target(), ERROR_NO_SPACE))
                    .stream()
                    .toList();
        });
    }

    static VolumeRef create(SimulatedHost host, PoolRef into, String xml) {
        Definition pool = host.resources.requireActive(pool(host, into.name()));
        XmlElement volume = Rules.parse(xml, "volume");
        VolumeRef ref = refOf(pool.name(), Pool.of(pool.xml()).path(), volume);
        Rules.require(
                at(host, ref.key()).isEmpty(),
                ErrorCode.STORAGE_VOL_EXIST,
                "the volume '" + ref.name() + "' exists already");
        pool.xml().addCopy(volume);
        return ref;
    }

    private static Optional<XmlElement> imageOf(SimulatedHost host, DomainRef ref, String target) {
        String source =
                DomainOutline.diskSource(SimulatedDevices.disk(host.domain(ref).xml(false), target));
        Rules.require(!source.isEmpty(), ErrorCode.INVALID_ARG, "the disk '" + target + "' has no medium");
        return at(host, source).map(volume -> document(host, volume));
    }

    private static Optional<Long> size(XmlElement volume, String name) {
        return volume.child(name).flatMap(size -> XmlNumbers.bytes(size, "bytes"));
    }

    private static void resize(XmlElement volume, long bytes) {
        volume.ensure("capacity").setText(Long.toString(bytes));
        volume.ensure("capacity").setAttribute("unit", "bytes");
    }

    static Definition pool(SimulatedHost host, String name) {
        return host.pools().stream()
                .filter(pool -> pool.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new LibvirtException(ErrorCode.NO_STORAGE_POOL, "no pool is named '" + name + "'"));
    }

    private static Stream<VolumeRef> volumes(Definition pool) {
        String folder = Pool.of(pool.xml()).path();
        return pool.xml().children("volume").stream().map(volume -> refOf(pool.name(), folder, volume));
    }

    private static VolumeRef refOf(String pool, String folder, XmlElement volume) {
        String name = volume.childText("name").orElse("");
        return new VolumeRef(pool, name, folder + "/" + name);
    }

    private static Optional<VolumeRef> at(SimulatedHost host, String path) {
        return host.pools().stream()
                .flatMap(StorageCalls::volumes)
                .filter(volume -> volume.key().equals(path))
                .findFirst();
    }

    static XmlElement document(SimulatedHost host, VolumeRef ref) {
        return pool(host, ref.pool()).xml().children("volume").stream()
                .filter(volume -> volume.childText("name").equals(Optional.of(ref.name())))
                .findFirst()
                .orElseThrow(StorageCalls::missing);
    }

    private static LibvirtException missing() {
        return new LibvirtException(ErrorCode.NO_STORAGE_VOL, "no pool has this volume");
    }
}
