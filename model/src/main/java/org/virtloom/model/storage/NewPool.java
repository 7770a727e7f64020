package org.virtloom.model.storage;

import org.virtloom.model.host.HostObject;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** A pool to be made. {@code user} and {@code secret} log in to an RBD or iSCSI server, and may be empty. */
public record NewPool(String name, PoolType type, String folder, PoolSource source, String user, String secret) {
    /** Why a new pool cannot have this name; empty if it can. */
    public static Text nameObstacle(String name) {
        return name.startsWith(Pool.TEMPORARY)
                ? Text.of("storage.reservedName", Pool.TEMPORARY)
                : HostObject.nameObstacle(name);
    }

    public String toXml() {
        XmlElement pool = XmlParser.newElement("pool");
        pool.setAttribute("type", type.word());
        pool.add("name").setText(name);
        XmlElement origin = pool.add("source");
        source.writeTo(origin);
        if (!user.isEmpty()) {
            XmlElement auth = origin.add("auth");
            auth.setAttribute("type", type == PoolType.RBD ? "ceph" : "chap");
            auth.setAttribute("username", user);
            auth.add("secret").setAttribute("uuid", secret);
        }
        // The paths under /dev/sd* change from boot to boot.
        new XmlPath("target/path")
                .set(
                        pool,
                        switch (type) {
                            case ISCSI -> "/dev/disk/by-path";
                            case LOGICAL -> "/dev/" + source.name();
                            default -> type.hasFolder() ? folder : "";
                        });
        return pool.toTidyXml();
    }
}
