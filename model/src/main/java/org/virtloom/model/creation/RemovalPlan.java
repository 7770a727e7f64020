package org.virtloom.model.creation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.TpmState;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.xml.XmlElement;

/**
 * What is deleted with a machine's definition, and what is kept. The libvirt call, the dialog and the virsh command are
 * all derived from it.
 */
public record RemovalPlan(
        boolean persistent, boolean managedSave, int snapshots, int checkpoints, Fate variables, Fate tpm) {
    /** What happens to the UEFI variables, or to the TPM state. */
    public enum Fate {
        ABSENT,
        DELETED,
        KEPT;

        static Fate of(boolean present, boolean deleted) {
            return !present ? ABSENT : deleted ? DELETED : KEPT;
        }
    }

    /** Removes only the definition. */
    public static RemovalPlan keepingState(XmlElement domain) {
        return ofNew(domain, false, false);
    }

    /** Undoes the creation of a machine, including the state files that its first start created. */
    public static RemovalPlan ofNew(XmlElement domain, boolean madeVariables, boolean hasNewUuid) {
        return new RemovalPlan(
                true, false, 0, 0, Fate.of(UefiVariables.areKeptBy(domain), madeVariables), tpm(domain, hasNewUuid));
    }

    /** Deletes a machine and the state that only it uses. {@code others} are the paths that other machines name. */
    public static RemovalPlan of(Domain domain, XmlElement xml, int snapshots, int checkpoints, List<String> others) {
        // A definition that was copied by hand often names the original's files.
        String file = HostPaths.normal(UefiVariables.fileOf(xml));
        boolean sharesVariables = others.stream()
                .anyMatch(path -> file.isEmpty()
                        ? UefiVariables.isDefaultFile(path, domain.name())
                        : HostPaths.normal(path).equals(file));
        boolean sharesTpm = others.stream().anyMatch(path -> path.contains("/swtpm/" + domain.uuid()));
        return new RemovalPlan(
                domain.persistent(),
                domain.managedSave(),
                snapshots,
                checkpoints,
                Fate.of(UefiVariables.areKeptBy(xml), domain.persistent() && !sharesVariables),
                tpm(xml, !sharesTpm));
    }

    /**
     * Stopping a transient machine deletes its TPM state. Only undefine can keep it, so the machine is defined first.
     */
    public boolean definesFirst() {
        return !persistent && tpm == Fate.KEPT;
    }

    public boolean undefines() {
        return persistent || definesFirst();
    }

    public List<List<String>> commands(Domain domain) {
        String uuid = domain.uuid().toString();
        List<List<String>> commands = new ArrayList<>();
        if (definesFirst()) {
            commands.add(List.of("define", "FILE"));
        }
        if (domain.state().isActive()) {
            commands.add(List.of("destroy", uuid));
        }
        if (undefines()) {
            commands.add(Stream.of(
                            "undefine",
                            uuid,
                            managedSave ? "--managed-save" : "",
                            snapshots > 0 ? "--snapshots-metadata" : "",
                            checkpoints > 0 ? "--checkpoints-metadata" : "",
                            variables == Fate.DELETED ? "--nvram" : "",
                            variables == Fate.KEPT ? "--keep-nvram" : "",
                            tpm == Fate.KEPT ? "--keep-tpm" : "")
                    .filter(word -> !word.isEmpty())
                    .toList());
        }
        return commands;
    }

    // A machine on any host may use a path that the XML names, and libvirt would delete everything below it.
    private static Fate tpm(XmlElement domain, boolean ownsDefaultFolder) {
        List<TpmState> states = TpmState.allOf(domain);
        return Fate.of(
                !states.isEmpty(),
                ownsDefaultFolder
                        && states.stream().allMatch(state -> state.path().isEmpty() && !state.persistent()));
    }
}
