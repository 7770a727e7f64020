package org.virtloom.connection.simulator.storage;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.calls.FindPoolSources;
import org.virtloom.connection.calls.GetPoolCapabilities;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.PoolBuild;
import org.virtloom.connection.calls.PoolCreate;
import org.virtloom.connection.calls.PoolDefine;
import org.virtloom.connection.calls.PoolDelete;
import org.virtloom.connection.calls.PoolGetXml;
import org.virtloom.connection.calls.PoolLifecycleEvent;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.PoolRefresh;
import org.virtloom.connection.calls.PoolRefreshEvent;
import org.virtloom.connection.calls.PoolSetAutostart;
import org.virtloom.connection.calls.PoolStart;
import org.virtloom.connection.calls.PoolStop;
import org.virtloom.connection.calls.PoolUndefine;
import org.virtloom.connection.calls.SubscribeToPools;
import org.virtloom.connection.calls.VolumeClone;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeGetLength;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.calls.VolumeWipe;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.core.Definition;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.storage.PoolSource;
import org.virtloom.model.storage.PoolType;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Simulates the life of pools, and what changes the contents of volumes. */
public final class PoolCalls {
    private static final long DEFAULT_CAPACITY = 100L << 30;
    private static final int SAVED_XML = 1;

    private PoolCalls() {}

    public static void register(Handlers handlers) {
        handlers.on(SubscribeToPools.class, (host, call) -> call.eventId());
        handlers.on(
                ListPools.class,
                (host, call) -> host.resources
                        .matching(host.pools(), call.flags())
                        .map(PoolCalls::ref)
                        .toList());
        handlers.on(PoolGetXml.class, PoolCalls::xml);
        handlers.on(
                GetPoolCapabilities.class,
                (host, call) -> Stream.of(PoolType.values())
                        .map(type -> "<pool type='" + type.word() + "' supported='yes'/>")
                        .collect(Collectors.joining("", "<storagepoolCapabilities>", "</storagepoolCapabilities>")));
        handlers.on(FindPoolSources.class, (host, call) -> sources(call));
        handlers.on(
                PoolDefine.class,
                (host, call) -> announce(
                        host, host.resources.define(host.pools(), Definition.of(Rules.parse(call.xml(), "pool")))));
        handlers.on(PoolCreate.class, (host, call) -> {
            Definition pool = host.resources.define(host.pools(), Definition.of(Rules.parse(call.xml(), "pool")));
            host.resources.setState(pool, new ObjectState(true, false, false));
            return announce(host, pool);
        });
        handlers.onCommand(
                PoolStart.class,
                (host, call) -> change(host, call.pool(), pool -> {
                    host.resources.start(pool);
                    if (Volume.of("", "", pool.xml()).size().capacity() == 0) {
                        pool.xml().ensure("capacity").setText(Long.toString(DEFAULT_CAPACITY));
                    }
                }));
        handlers.onCommand(
                PoolStop.class,
                (host, call) -> change(host, call.pool(), pool -> host.resources.stop(host.pools(), pool)));
        handlers.onCommand(
                PoolBuild.class, (host, call) -> change(host, call.pool(), pool -> requireStopped(host, pool)));
        handlers.onCommand(
                PoolDelete.class,
                (host, call) -> change(
                        host,
                        call.pool(),
                        pool -> requireStopped(host, pool).xml().removeChildren("volume")));
        handlers.onCommand(
                PoolUndefine.class,
                (host, call) -> change(
                        host, call.pool(), pool -> host.resources.undefine(host.pools(), requireStopped(host, pool))));
        handlers.onCommand(
                PoolSetAutostart.class,
                (host, call) -> host.resources.setAutostart(pool(host, call.pool()), call.autostart()));
        handlers.onCommand(
                PoolRefresh.class,
                (host, call) ->
                        host.emit(new PoolRefreshEvent(ref(host.resources.requireActive(pool(host, call.pool()))))));
        registerContents(handlers);
    }

    private static void registerContents(Handlers handlers) {
        handlers.onCommand(VolumeUpload.class, (host, call) -> StorageCalls.document(host, call.volume()));
        handlers.onCommand(VolumeDownload.class, (host, call) -> StorageCalls.document(host, call.volume()));
        handlers.on(
                VolumeGetLength.class,
                (host, call) -> VolumeStream.contentOf(host, call.volume()).length());
        handlers.onCommand(VolumeWipe.class, (host, call) -> {
            XmlElement volume = StorageCalls.document(host, call.volume());
            host.resources.contents.remove(call.volume().key());
            volume.removeChildren("backingStore");
            new XmlPath("target/format/@type").set(volume, "raw");
        });
        handlers.on(VolumeClone.class, (host, call) -> {
            Volume original = Volume.of("", "", StorageCalls.document(host, call.original()));
            VolumeRef copy = StorageCalls.create(host, call.pool(), call.xml());
            StorageCalls.document(host, copy)
                    .ensure("allocation")
                    .setText(Long.toString(original.size().allocation()));
            Optional.ofNullable(host.resources.contents.get(call.original().key()))
                    .ifPresent(content -> host.resources.contents.put(copy.key(), content));
            return copy;
        });
    }

    private static String xml(SimulatedHost host, PoolGetXml call) {
        Definition pool = pool(host, call.pool());
        XmlElement xml = (call.flags() == SAVED_XML ? host.resources.saved.getOrDefault(pool.uuid(), pool) : pool)
                .xml()
                .copy();
        long capacity = Volume.of("", "", xml).size().capacity();
        if (capacity > 0 && xml.child("available").isEmpty()) {
            long used = xml.children("volume").stream()
                    .mapToLong(volume -> Volume.of("", "", volume).size().allocation())
                    .sum();
            xml.removeChildren("allocation");
            xml.add("allocation").setText(Long.toString(used));
            xml.add("available").setText(Long.toString(Math.max(0, capacity - used)));
        }
        // A simulated pool keeps its volumes inside its own document.
        xml.removeChildren("volume");
        return xml.toTidyXml();
    }

    private static String sources(FindPoolSources call) {
        String server = call.source() == null
                ? ""
                : PoolSource.of(Rules.parse(call.source(), "source")).host();
        List<PoolSource> found = switch (call.type()) {
            case "netfs" ->
                Stream.of("/export/images", "/export/media")
                        .map(folder -> new PoolSource(server, folder, "", List.of()))
                        .toList();
            case "iscsi" -> List.of(new PoolSource(server, "", "", List.of("iqn.2024-01.invalid.store:machines")));
            case "logical" -> List.of(new PoolSource("", "", "vg-machines", List.of("/dev/sdb1")));
            default ->
                throw new LibvirtException(
                        ErrorCode.NO_SUPPORT, "pool type '" + call.type() + "' does not support source discovery");
        };
        XmlElement sources = XmlParser.newElement("sources");
        found.forEach(source -> source.writeTo(sources.add("source")));
        return sources.toXml();
    }

    private static Definition requireStopped(SimulatedHost host, Definition pool) {
        Rules.require(!host.resources.state(pool).active(), "storage pool '" + pool.name() + "' is still active");
        return pool;
    }

    private static void change(SimulatedHost host, PoolRef ref, Consumer<Definition> change) {
        Definition pool = pool(host, ref);
        change.accept(pool);
        announce(host, pool);
    }

    private static PoolRef announce(SimulatedHost host, Definition pool) {
        host.emit(new PoolLifecycleEvent(ref(pool)));
        return ref(pool);
    }

    private static Definition pool(SimulatedHost host, PoolRef ref) {
        return StorageCalls.pool(host, ref.name());
    }

    private static PoolRef ref(Definition pool) {
        return new PoolRef(pool.name(), pool.uuid());
    }
}
