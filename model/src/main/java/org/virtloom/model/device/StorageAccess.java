package org.virtloom.model.device;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/**
 * The servers and the login for network storage. Pools and disks use the same XML elements for them.
 *
 * @param initiator the iSCSI name to log in as, or empty
 */
public record StorageAccess(List<Server> servers, Optional<Login> login, String initiator) {
    public static final StorageAccess LOCAL = new StorageAccess(List.of(), Optional.empty(), "");

    /** The port is empty for the protocol's default port. */
    public record Server(String host, String port) {}

    /** A user, and the libvirt secret with its key, named by UUID or else by usage. */
    public record Login(String user, String secretType, String secretUuid, String secretUsage) {}

    public static StorageAccess at(String host, String port) {
        return new StorageAccess(List.of(new Server(host, port)), Optional.empty(), "");
    }

    /** Reads a pool's {@code <source>}. */
    public static StorageAccess of(XmlElement source) {
        return new StorageAccess(
                source.children("host").stream()
                        .map(host -> new Server(
                                host.attribute("name").orElse(""),
                                host.attribute("port").orElse("")))
                        .toList(),
                source.child("auth")
                        .map(auth -> new Login(
                                auth.attribute("username").orElse(""),
                                auth.attribute("type").equals(Optional.of("ceph")) ? "ceph" : "iscsi",
                                new XmlPath("secret/@uuid").get(auth),
                                new XmlPath("secret/@usage").get(auth))),
                new XmlPath("initiator/iqn/@name").get(source));
    }

    /** Writes into a disk's {@code <source>}. */
    void writeTo(XmlElement source) {
        for (Server server : servers) {
            XmlElement host = source.add("host");
            host.setAttribute("name", server.host());
            if (!server.port().isEmpty()) {
                host.setAttribute("port", server.port());
            }
        }
        login.ifPresent(known -> {
            new XmlPath("auth/@username").set(source, known.user());
            new XmlPath("auth/secret/@type").set(source, known.secretType());
            new XmlPath("auth/secret/@uuid").set(source, known.secretUuid());
            new XmlPath("auth/secret/@usage").set(source, known.secretUsage());
        });
        new XmlPath("initiator/iqn/@name").set(source, initiator);
    }
}
