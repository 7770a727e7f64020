package org.virtloom.model.domain;

import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;

/** What a guest is, which decides what it can have and do. */
public enum GuestKind {
    /** Emulated hardware with firmware, under QEMU, Xen or another hypervisor. */
    FULL_MACHINE,
    /** A Xen guest that has no emulated hardware: PV or PVH. */
    PARAVIRTUAL,
    /** Processes on the host's own kernel. */
    CONTAINER;

    /** What some kinds of guest have and others lack. */
    public enum Feature {
        /** Emulated hardware: firmware, a boot order, a CPU model, a reset button. */
        HARDWARE,
        /** Its own kernel, and so memory that can be saved or migrated. */
        KERNEL,
        /** An init program that the host starts in the guest. */
        INIT,
        DISKS,
        /** Block jobs, snapshots and backups. */
        DISK_HISTORY,
        SCREEN,
        AGENT
    }

    public boolean has(Feature feature) {
        return switch (this) {
            case FULL_MACHINE -> feature != Feature.INIT;
            case PARAVIRTUAL -> feature == Feature.KERNEL || feature == Feature.DISKS || feature == Feature.SCREEN;
            case CONTAINER -> feature == Feature.INIT;
        };
    }

    /** Why a guest of this kind cannot do something that needs a feature; empty if it can. */
    public Text obstacleTo(Feature feature) {
        return has(feature) ? Text.NONE : obstacle();
    }

    /** The message that an action is not available for this kind of guest. */
    public Text obstacle() {
        return Text.named("machines.obstacle.kind", this);
    }

    public static GuestKind of(XmlElement domain) {
        return switch (domain.childText("os", "type").orElse("").strip()) {
            case "exe" -> CONTAINER;
            case "xen", "linux", "xenpvh" -> PARAVIRTUAL;
            default -> FULL_MACHINE;
        };
    }
}
