package org.virtloom.model.storage;

import java.util.Set;
import java.util.UUID;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/** A pool, active or not, with its usage. {@code source} says where its storage comes from. */
public record PoolDetails(Pool pool, UUID uuid, ObjectState state, long capacity, long allocation, String source) {
    public static PoolDetails of(UUID uuid, ObjectState state, XmlElement xml) {
        return new PoolDetails(
                Pool.of(xml),
                uuid,
                state,
                bytes(xml, "capacity"),
                bytes(xml, "allocation"),
                xml.child("source")
                        .map(PoolSource::of)
                        .map(PoolSource::toString)
                        .orElse(""));
    }

    public String name() {
        return pool.name();
    }

    public HostObject object() {
        return new HostObject(HostObject.Kind.POOL, name(), uuid);
    }

    /** Whether deleting the pool can remove its folder, volume group or ZFS pool too. */
    public boolean hasRemovableStorage() {
        return state.active()
                && state.persistent()
                && Set.of("dir", "logical", "zfs").contains(pool.type());
    }

    /** From 0 to 1; NaN when the pool does not report it. */
    public double usedShare() {
        return state.active() && capacity > 0 ? Math.min(1, (double) allocation / capacity) : Double.NaN;
    }

    /** Whether volumes can be created. Some pool types only list what their server offers. */
    public boolean takesNewVolumes() {
        return pool.can(VolumeAction.CREATE);
    }

    private static long bytes(XmlElement xml, String name) {
        return xml.child(name).flatMap(size -> XmlNumbers.bytes(size, "bytes")).orElse(0L);
    }
}
