package org.virtloom.model.creation;

/** Writes the XML of a new LXC container. */
final class ContainerBuilder {
    private ContainerBuilder() {}

    static String toXml(GuestPlatform platform, Hardware hardware, Origin.Container container) {
        DomainDraft draft = new DomainDraft(platform, hardware);
        draft.set("os/init", container.program());
        // Without an interface, a container would otherwise share the host's network.
        draft.domain.ensure("features").add("privnet");
        if (!container.folder().isEmpty()) {
            draft.device("filesystem", "@type", "mount", "source/@dir", container.folder(), "target/@dir", "/");
        }
        hardware.nic().ifPresent(nic -> draft.networkCard(nic, nic.mac(), ""));
        draft.device("console", "@type", "pty");
        return draft.domain.toTidyXml();
    }
}
