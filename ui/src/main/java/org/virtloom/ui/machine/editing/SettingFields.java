package org.virtloom.ui.machine.editing;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.setting.Changes;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.setting.Spec;
import org.virtloom.model.setting.ValueType;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.kit.Field;

/** A field for each of some settings. */
public final class SettingFields {
    private static final Set<Setting> NONE_WHEN_EMPTY = Set.of(
            DomainSetting.TITLE,
            DomainSetting.KERNEL,
            DomainSetting.INITRD,
            DomainSetting.DEVICE_TREE,
            DomainSetting.IO_THREADS,
            DeviceSetting.FILTER,
            DeviceSetting.PORT_GROUP,
            DeviceSetting.PASSWORD,
            DeviceSetting.SERIAL_NUMBER);

    private final Map<Setting, Field> fields = new LinkedHashMap<>();

    public SettingFields(EditContext context, XmlElement owner, List<? extends Setting> settings) {
        settings.forEach(setting -> fields.put(setting, field(context, setting, setting.read(owner))));
        fields.forEach((setting, field) -> setting.condition()
                .filter(condition -> fields.containsKey(condition.decider()))
                .ifPresent(condition -> field.shownWhen(
                        get(condition.decider()).isAnyOf(condition.values().toArray(String[]::new)))));
    }

    /** A text field with a setting's id and label, for a form that checks and writes it by itself. */
    public static Field plain(Setting setting, String value) {
        return new Field(idOf(setting), setting.label().toString(), Field.Kind.TEXT, value);
    }

    public List<Field> fields() {
        return List.copyOf(fields.values());
    }

    public Field get(Setting setting) {
        return requireNonNull(fields.get(setting));
    }

    /** Leaves out the choices that cannot work here. The current value stays. */
    public void offerOnly(Setting setting, Predicate<String> usable) {
        Field field = get(setting);
        field.offer(field.choices().stream()
                .filter(choice -> usable.test(choice.value()) || choice.value().equals(field.text()))
                .toList());
    }

    public boolean has(Setting setting) {
        return fields.containsKey(setting);
    }

    /** What the user changed. If a changed setting makes other settings apply, those are included too. */
    public Changes changes() {
        return changes((setting, field) -> field.isChanged());
    }

    /** For a new device, where what the form has proposed counts too. */
    public Changes differencesFrom(XmlElement template) {
        return changes((setting, field) -> !field.text().equals(setting.read(template)));
    }

    private Changes changes(BiPredicate<Setting, Field> differs) {
        Map<Setting, String> values = new LinkedHashMap<>();
        fields.forEach((setting, field) -> {
            boolean newlyApplies = setting.condition()
                    .filter(condition -> values.containsKey(condition.decider()))
                    .isPresent();
            if (field.shown().getValue() && (differs.test(setting, field) || newlyApplies)) {
                values.put(setting, field.text());
            }
        });
        return new Changes(values);
    }

    void rebase(XmlElement owner) {
        fields.forEach((setting, field) -> field.rebase(setting.read(owner)));
    }

    private static Field field(EditContext context, Setting setting, String value) {
        Spec spec = setting.spec();
        Field.Kind kind = switch (spec.type()) {
            case LINES -> Field.Kind.LINES;
            case PASSWORD -> Field.Kind.PASSWORD;
            case PRESENCE, SWITCH -> Field.Kind.FLAG;
            case CHOICE -> Field.Kind.CHOICE;
            case SUGGESTION -> Field.Kind.SUGGESTION;
            case TEXT, NUMBER, MEMORY, RATE, NETWORK_RATE, NETWORK_BURST, CPU_SET -> Field.Kind.TEXT;
        };
        Field field = new Field(idOf(setting), setting.label().toString(), kind, value);
        // Validate only what the user enters. Values that the host already has are accepted.
        field.check(text -> {
            if (field.isChanged() || text.isEmpty()) {
                spec.check(text);
            }
        });
        if (kind == Field.Kind.CHOICE || kind == Field.Kind.SUGGESTION) {
            Stream<Field.Choice> unset = kind == Field.Kind.CHOICE && !spec.required()
                    ? Stream.of(new Field.Choice("", Messages.get("edit.unset")))
                    : Stream.empty();
            field.offer(Stream.concat(
                            unset,
                            context.capabilities().choices(setting).stream().map(choice -> choice(setting, choice)))
                    .toList());
        }
        return field.hint(emptyMeaning(setting));
    }

    /** One value of a setting, with the words that explain it. */
    public static Field.Choice choice(Setting setting, String value) {
        return new Field.Choice(value, setting.words(value).toString());
    }

    private static String emptyMeaning(Setting setting) {
        if (setting.spec().required() || setting.spec().type() == ValueType.LINES) {
            return "";
        }
        boolean limit = DeviceKind.DISK.limits().contains(setting)
                || DeviceKind.INTERFACE.limits().contains(setting);
        return limit || NONE_WHEN_EMPTY.contains(setting) ? Messages.get("edit.none") : Messages.get("edit.unset");
    }

    private static String idOf(Setting setting) {
        return setting.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
