package org.virtloom.model.domain;

import org.virtloom.model.xml.XmlElement;

/** What a guest is, which decides what it can have and do. */
public enum GuestKind {
    /** Emulated hardware with firmware, under QEMU, Xen or another hypervisor. */
    FULL_MACHINE,
    /** A Xen guest that has no emulated hardware: PV or PVH. */
    PARAVIRTUAL,
    /** Processes on the host's own kernel. */
    CONTAINER;

    public static GuestKind of(XmlElement domain) {
        return switch (domain.childText("os", "type").orElse("").strip()) {
            case "exe" -> CONTAINER;
            case "xen", "linux", "xenpvh" -> PARAVIRTUAL;
            default -> FULL_MACHINE;
        };
    }
}
