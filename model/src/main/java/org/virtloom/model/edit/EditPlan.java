package org.virtloom.model.edit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.creation.Step;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.ShellWords;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.TextDiff;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * All that one change will do, worked out before anything is sent.
 *
 * @param steps the calls for the running domain
 * @param needsRestart whether a part of the change cannot be applied to the running domain
 * @param validate whether the daemon is to check the document against its schema
 * @param imported an image that has to become a volume first
 */
public record EditPlan(
        Optional<Rewrite> live,
        List<LiveStep> steps,
        boolean needsRestart,
        Optional<Rewrite> saved,
        boolean validate,
        Optional<NewVolume> volume,
        Optional<Step.Import> imported) {

    /** A document before and after. */
    public record Rewrite(String before, String after) {
        public String diff() {
            return TextDiff.unified(tidy(before), tidy(after));
        }

        /** The new XML with the old name; empty if only the name has changed. */
        public Optional<String> underOldName() {
            XmlElement old = XmlParser.parseTrusted(before);
            XmlElement wanted = XmlParser.parseTrusted(after);
            DomainSetting.NAME.write(wanted, DomainSetting.NAME.read(old));
            return wanted.toTidyXml().equals(old.toTidyXml()) ? Optional.empty() : Optional.of(wanted.toXml());
        }

        /** Whether the daemon dropped the change. Line order is ignored, since a device that it adds back may move. */
        public boolean wasUndoneIn(String result) {
            return result.equals(before)
                    || (sortedLines(result).equals(sortedLines(before))
                            && !sortedLines(after).equals(sortedLines(before)));
        }

        private static List<String> sortedLines(String xml) {
            return tidy(xml).lines().sorted().toList();
        }

        List<String> changedLines() {
            return TextDiff.changedLines(tidy(before), tidy(after));
        }

        private static String tidy(String xml) {
            return XmlParser.parseTrusted(xml).toTidyXml();
        }
    }

    /** A change that can be planned against any state of the documents. */
    public interface Recipe {
        EditPlan plan(Documents documents) throws InputException;
    }

    public static EditPlan of(Documents documents, Scope scope, Mutation mutation) throws InputException {
        Optional<Rewrite> live = rewrite(documents.live().filter(xml -> scope != Scope.SAVED), mutation);
        Optional<Rewrite> saved = rewrite(documents.saved().filter(xml -> scope != Scope.RUNNING), mutation);
        if (live.isEmpty()) {
            return new EditPlan(live, List.of(), false, saved, false, Optional.empty(), Optional.empty());
        }
        LivePlanner planner = new LivePlanner(
                XmlParser.parse(live.get().before()), XmlParser.parse(live.get().after()));
        if (planner.leavesSomething()
                && (scope == Scope.RUNNING || documents.saved().isEmpty())) {
            throw new InputException(
                    documents.saved().isEmpty() ? Text.of("edit.notLiveTransient") : Text.of("edit.notLive"));
        }
        return new EditPlan(
                live, planner.steps(), planner.leavesSomething(), saved, false, Optional.empty(), Optional.empty());
    }

    /** Replaces the persistent XML with a whole document that the user wrote. */
    public static EditPlan replacing(Documents documents, String xml) throws InputException {
        XmlElement written = XmlParser.parse(xml);
        String before = documents.saved().orElseThrow(() -> new InputException(Text.of("edit.notLiveTransient")));
        // With another UUID, libvirt would make a second machine on the same disks.
        if (!written.childText("uuid")
                .map(String::strip)
                .equals(XmlParser.parse(before).childText("uuid"))) {
            throw new InputException(Text.of("edit.uuidChanged"));
        }
        return new EditPlan(
                Optional.empty(),
                List.of(),
                false,
                Optional.of(new Rewrite(before, xml)),
                true,
                Optional.empty(),
                Optional.empty());
    }

    public EditPlan withVolume(Optional<NewVolume> first) {
        return new EditPlan(live, steps, needsRestart, saved, validate, first, imported);
    }

    public EditPlan withImport(Optional<Step.Import> first) {
        return new EditPlan(live, steps, needsRestart, saved, validate, volume, first);
    }

    /** The name of the volume that it makes, if it makes one. */
    public Optional<String> newVolumeName() {
        return volume.map(NewVolume::name).or(() -> imported.map(Step.Import::name));
    }

    public boolean unplugs(String alias) {
        return steps.stream()
                .anyMatch(step -> step instanceof LiveStep.OnDevice device
                        && device.verb() == LiveStep.OnDevice.Verb.DETACH
                        && device.alias().equals(alias));
    }

    public boolean isEmpty() {
        return steps.isEmpty() && saved.isEmpty();
    }

    /** The new name in the persistent XML, if the plan renames the machine. */
    public Optional<String> newName() {
        return saved.filter(rewrite -> !nameIn(rewrite.before()).equals(nameIn(rewrite.after())))
                .map(rewrite -> nameIn(rewrite.after()));
    }

    /**
     * Whether the XML has changed since the earlier plan in a way that this plan would overwrite. Any change to the
     * persistent XML counts. The live XML changes by itself, so there only the lines that the plan changes count.
     */
    public boolean isOvertakenSince(EditPlan earlier) {
        return !saved.map(Rewrite::before).equals(earlier.saved.map(Rewrite::before))
                || !live.map(Rewrite::changedLines).equals(earlier.live.map(Rewrite::changedLines));
    }

    public String diff() {
        return Stream.concat(
                        live.map(rewrite -> Text.of("edit.diff.live") + "\n" + rewrite.diff()).stream(),
                        saved.map(rewrite -> Text.of("edit.diff.saved") + "\n" + rewrite.diff()).stream())
                .collect(Collectors.joining("\n\n"));
    }

    /** The equivalent commands. The persistent XML is left to {@code virsh edit}, since it holds passwords. */
    public String virshCommands(LibvirtUri uri, Domain domain) {
        List<String> lines = new ArrayList<>();
        volume.ifPresent(made -> lines.add(piped(
                made.toXml(),
                ShellWords.join(
                        List.of("virsh", "-c", uri.toString(), "vol-create", "--pool", made.pool(), "/dev/stdin")))));
        imported.ifPresent(image -> lines.add(VirshCommand.allOnHost(uri, image.commands())));
        for (LiveStep step : steps) {
            String command = VirshCommand.on(uri, domain, step.virsh());
            lines.add(
                    step instanceof LiveStep.OnDevice device
                            ? piped(device.xml().replaceAll("passwd=\"[^\"]*\"", "passwd=\"PASSWORD\""), command)
                            : command);
        }
        saved.ifPresent(rewrite -> lines.add(VirshCommand.on(uri, domain, List.of("edit"))));
        newName().ifPresent(name -> lines.add(VirshCommand.on(uri, domain, List.of("domrename", "--new-name", name))));
        return String.join("\n", lines);
    }

    private static String piped(String xml, String command) {
        return "printf %s " + ShellWords.quote(xml) + " | " + command;
    }

    private static String nameIn(String xml) {
        return DomainSetting.NAME.read(XmlParser.parseTrusted(xml));
    }

    private static Optional<Rewrite> rewrite(Optional<String> document, Mutation mutation) throws InputException {
        if (document.isEmpty()) {
            return Optional.empty();
        }
        XmlElement xml = XmlParser.parse(document.get());
        String untouched = xml.toXml();
        mutation.apply(xml);
        return Optional.of(new Rewrite(document.get(), xml.toXml()))
                .filter(rewrite -> !rewrite.after().equals(untouched));
    }
}
