package org.virtloom.ui.machine.editing;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.network.PortForward;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.kit.Units;

/** Formats settings with their current value and their value after the next start. Unset ones are left out. */
public record SettingFacts(Optional<XmlElement> current, Optional<XmlElement> saved) {
    public static SettingFacts of(ConfigViewModel config) {
        return new SettingFacts(config.current(), config.saved());
    }

    // libvirt adds many values to a running device, so the two are compared only if they are known to differ.
    public static SettingFacts of(DevicePair device) {
        return new SettingFacts(
                Optional.of(device.shown().xml()),
                device.saved()
                        .filter(unused -> device.pending() == DevicePair.Pending.CHANGED)
                        .map(Device::xml));
    }

    public List<Fact> of(List<? extends Setting> settings) {
        return settings.stream()
                .flatMap(setting -> {
                    // What libvirt expands at start is shown as the user set it.
                    boolean expanded = setting instanceof DomainSetting whole
                            && saved.filter(whole::isExpandedAtStart).isPresent();
                    return (expanded ? new SettingFacts(saved, saved) : this)
                                    .fact(
                                            setting.label().toString().replace(" (MiB)", ""),
                                            owner -> words(setting, owner))
                                    .stream();
                })
                .toList();
    }

    public List<Fact> fact(String caption, Function<XmlElement, String> read) {
        String now = current.map(read).orElse("");
        String next = saved.map(read).orElse(now);
        if (now.isEmpty() && next.isEmpty()) {
            return List.of();
        }
        return List.of(
                new Fact(caption, orUnset(now), now.equals(next) ? "" : Messages.get("edit.nextStart", orUnset(next))));
    }

    /** The port forwards of an interface or a whole machine, if it has or will have any. */
    public List<Fact> forwards(Function<XmlElement, List<PortForward>> read) {
        if (Stream.concat(current.stream(), saved.stream()).map(read).allMatch(List::isEmpty)) {
            return List.of();
        }
        return fact(
                Messages.get("interfaces.forward.caption"),
                owner -> read.apply(owner).isEmpty()
                        ? Messages.get("edit.none")
                        : read.apply(owner).stream()
                                .map(forward -> forward.words().toString())
                                .collect(Collectors.joining("\n")));
    }

    public static List<Fact> orNone(List<Fact> facts) {
        return facts.isEmpty() ? List.of(new Fact(Messages.get("overview.nothingSet"), "")) : facts;
    }

    private static String words(Setting setting, XmlElement owner) {
        String value = setting.read(owner);
        if (value.isEmpty()
                || setting.condition()
                        .filter(condition ->
                                !condition.values().contains(condition.decider().read(owner)))
                        .isPresent()) {
            return "";
        }
        return switch (setting.spec().type()) {
            case MEMORY -> Units.bytes((double) setting.spec().bytes(value));
            case CHOICE, SWITCH, PRESENCE -> setting.words(value).toString();
            case PASSWORD -> Messages.keyword(Setting.ON);
            default -> value;
        };
    }

    private static String orUnset(String value) {
        return value.isEmpty() ? Messages.get("edit.unset") : value;
    }
}
