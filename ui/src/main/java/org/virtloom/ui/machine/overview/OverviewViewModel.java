package org.virtloom.ui.machine.overview;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.boot.BootOrder;
import org.virtloom.model.device.Device;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.PerfEvent;
import org.virtloom.model.setting.Pin;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.Editor;

/** The selected machine at a glance: cards of facts, each with the form that changes them. */
public final class OverviewViewModel {
    /**
     * A caption and its value.
     *
     * @param next the value after the next start, where that is another; otherwise empty
     */
    public record Fact(String caption, String value, String next) {}

    /** A group of facts. */
    public record Card(String id, String title, ObservableValue<List<Fact>> facts, List<Command> commands) {}

    private final ConfigViewModel config;
    private final Editor editor;

    public OverviewViewModel(Editor editor) {
        this.editor = editor;
        config = editor.config();
    }

    public ObservableValue<Optional<Blank>> blank() {
        return config.blank();
    }

    public List<Card> cards() {
        return List.of(
                card("identity", Messages.get("overview.identity"), this::identity, MachineDrafts::identity),
                card("cpu", Messages.get("overview.cpu"), () -> facts(MachineDrafts.CPU), ProcessorDraft::of),
                card("memory", Messages.get("overview.memory"), () -> facts(MachineDrafts.MEMORY), MemoryDraft::of),
                card("system", Messages.get("overview.system"), this::system, MachineDrafts::system),
                new Card(
                        "boot",
                        Messages.get("overview.boot"),
                        config.derive(this::boot),
                        List.of(
                                editor.command(
                                        "edit-kernel", Messages.get("overview.editKernel"), MachineDrafts::kernel),
                                editor.command("edit-boot", Messages.get("edit.edit"), MachineDrafts::boot))),
                card(
                        "events",
                        Messages.get("overview.events"),
                        () -> orNone(facts(MachineDrafts.EVENTS)),
                        MachineDrafts::events));
    }

    public List<Card> tuning() {
        return List.of(
                card(
                        "pins",
                        Messages.get("overview.pins"),
                        () -> orNone(facts(config.current().map(Pin::of).orElse(List.of()))),
                        MachineDrafts::pins),
                card(
                        "limits",
                        Messages.get("overview.limits"),
                        () -> orNone(facts(MachineDrafts.LIMITS)),
                        MachineDrafts::limits),
                card("perf", Messages.get("overview.perf"), () -> orNone(facts(PerfEvent.ALL)), MachineDrafts::perf));
    }

    private Card card(String id, String title, Supplier<List<Fact>> facts, Function<EditContext, Draft> draft) {
        return new Card(
                id,
                title,
                config.derive(facts),
                List.of(editor.command("edit-" + id, Messages.get("edit.edit"), draft)));
    }

    private List<Fact> identity() {
        List<Fact> facts = new ArrayList<>(facts(MachineDrafts.IDENTITY));
        config.selection().get().map(MachineViewModel::domain).ifPresent(domain -> {
            facts.add(new Fact(Messages.get("overview.uuid"), domain.uuid().toString(), ""));
            if (!domain.persistent()) {
                facts.add(new Fact(Messages.get("overview.definition"), Messages.get("overview.transient"), ""));
            }
        });
        return facts;
    }

    private List<Fact> system() {
        return Stream.of(
                        fact(
                                Messages.get("overview.hypervisor"),
                                domain -> DomainOutline.of(domain).hypervisor().toUpperCase(Locale.ROOT),
                                true),
                        fact(
                                Messages.get("overview.architecture"),
                                domain -> DomainOutline.of(domain).architecture(),
                                true),
                        facts(MachineDrafts.SYSTEM).stream())
                .flatMap(Function.identity())
                .toList();
    }

    private List<Fact> boot() {
        Function<XmlElement, String> order = domain -> BootOrder.read(domain).stream()
                .flatMap(key -> Device.find(domain, key).stream())
                .map(Device::title)
                .collect(Collectors.joining(", "));
        return orNone(Stream.of(
                        fact(Messages.get("overview.bootOrder"), order, true),
                        facts(List.of(DomainSetting.BOOT_MENU)).stream(),
                        facts(MachineDrafts.KERNEL).stream())
                .flatMap(Function.identity())
                .toList());
    }

    private List<Fact> facts(List<? extends Setting> settings) {
        return settings.stream()
                .flatMap(setting -> {
                    boolean expanded = setting instanceof DomainSetting whole
                            && config.saved().filter(whole::isExpandedAtStart).isPresent();
                    return fact(
                            setting.label().toString().replace(" (MiB)", ""),
                            domain -> words(setting, setting.read(domain)),
                            !expanded);
                })
                .toList();
    }

    // What libvirt expands at start is shown as the user set it.
    private Stream<Fact> fact(String caption, Function<XmlElement, String> read, boolean comparable) {
        String now = (comparable ? config.current() : config.saved()).map(read).orElse("");
        String next = config.saved().map(read).orElse(now);
        if (now.isEmpty() && next.isEmpty()) {
            return Stream.empty();
        }
        return Stream.of(
                new Fact(caption, orUnset(now), now.equals(next) ? "" : Messages.get("edit.nextStart", orUnset(next))));
    }

    private static String words(Setting setting, String value) {
        return switch (setting.spec().type()) {
            case MEMORY ->
                value.isEmpty() ? "" : Units.bytes((double) setting.spec().bytes(value));
            case CHOICE, SWITCH, PRESENCE -> value.isEmpty() ? "" : Messages.keyword(value);
            default -> value;
        };
    }

    private static String orUnset(String value) {
        return value.isEmpty() ? Messages.get("edit.unset") : value;
    }

    private static List<Fact> orNone(List<Fact> facts) {
        return facts.isEmpty() ? List.of(new Fact(Messages.get("overview.nothingSet"), "", "")) : facts;
    }
}
