package org.virtloom.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.network.NetworkSection;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.setting.Tunable;
import org.virtloom.model.text.Messages;
import org.virtloom.tests.lab.Lab;
import org.virtloom.ui.fleet.Content;

/** The bundles and the code must agree, since a missing text would only show when its error happens. */
@Tag("architecture")
class MessagesTest {
    private static final Pattern USE =
            Pattern.compile("\\b(Messages\\.(?:get|of)|Text\\.(?:of|named))\\(\\s*\"([\\w.]+\\w)\"");
    private static final Map<String, String> TEXTS = new TreeMap<>();
    private static String source;

    @BeforeAll
    static void read() throws IOException {
        StringBuilder all = new StringBuilder();
        try (Stream<Path> files = Files.walk(Lab.PROJECT)) {
            for (Path file : files.filter(
                            path -> Lab.PROJECT.relativize(path).toString().matches("\\w+/src/main/.*"))
                    .toList()) {
                if (file.toString().endsWith(".java")) {
                    all.append(Files.readString(file));
                } else if (file.toString().matches(".*/messages/\\w+\\.properties")
                        && !file.endsWith("help.properties")) {
                    Properties bundle = new Properties();
                    bundle.load(new StringReader(Files.readString(file)));
                    bundle.forEach((key, text) -> TEXTS.put((String) key, (String) text));
                }
            }
        }
        source = all.toString();
    }

    @Test
    void everyKeyInTheCodeHasAText() {
        assertThat(USE.matcher(source).results()).isNotEmpty().allSatisfy(use -> {
            switch (use.group(1)) {
                case "Messages.get", "Text.of" ->
                    assertThat(TEXTS.keySet()).containsAnyOf(use.group(2), use.group(2) + ".other");

                default -> assertThat(TEXTS.keySet()).anyMatch(key -> key.startsWith(use.group(2) + "."));
            }
        });
    }

    @Test
    void everyTextForOneHasOneForMore() {
        assertThat(TEXTS.keySet().stream()
                        .filter(key -> key.endsWith(".one"))
                        .map(key -> key.replaceFirst("one$", "other")))
                .isNotEmpty()
                .isSubsetOf(TEXTS.keySet());
    }

    @Test
    void everyTextIsUsedAndCanBeFormatted() {
        assertThat(TEXTS.keySet().stream()
                        .filter(key -> !key.matches("(setting|keywords|choices)\\..*"))
                        .filter(key -> !source.contains('"' + key + '"')
                                && !source.contains(
                                        '"' + key.replaceFirst("(\\.[A-Z_0-9]+)?(\\.one|\\.other)?$", "") + '"')))
                .isEmpty();
        assertThat(TEXTS.keySet())
                .allSatisfy(key -> assertThat(Messages.get(key, 1, 2, 3, 4, 5)).isNotBlank());
    }

    @Test
    void everyChoiceBelongsToASetting() {
        assertThat(TEXTS.keySet().stream()
                        .filter(key -> key.startsWith("choices."))
                        .map(key -> "setting." + key.split("\\.")[1]))
                .isSubsetOf(TEXTS.keySet());
    }

    @Test
    void everyCaseOfASentenceHasItsOwnText() {
        Stream.of(Content.values())
                .forEach(content -> assertThat(TEXTS)
                        .containsKeys(
                                "resources.reading." + content,
                                "resources.unsupported." + content,
                                "resources.failed." + content));
        Stream.of(DeviceKind.values()).forEach(kind -> assertThat(TEXTS).containsKey("devices.addTitle." + kind));
        Stream.of(NetworkSection.values())
                .forEach(section -> Stream.of("add", "addEntry", "changeEntry", "deleteEntry")
                        .forEach(text -> assertThat(TEXTS).containsKey("networks." + text + "." + section)));
        Stream.of(HostObject.Kind.values()).forEach(kind -> {
            assertThat(TEXTS).containsKeys("resources.deleteJob." + kind, "resources.deleteQuestion." + kind);
            assertThat(TEXTS.containsKey("resources.stopQuestion." + kind)).isEqualTo(kind.canRun());
        });
        Stream.of(LifecycleAction.values())
                .filter(action -> action.isDestructive() || action.stops())
                .forEach(action -> assertThat(TEXTS).containsKey("lifecycle.question." + action));
    }

    @Test
    void everyStateAndReasonHasWords() {
        assertThat(TEXTS.keySet().stream().filter(key -> key.startsWith("setting.")))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.<Setting[]>of(DomainSetting.values(), DeviceSetting.values(), Tunable.values())
                                .flatMap(Stream::of)
                                .map(setting -> "setting." + setting.name())
                                .toList());
        Stream.of(DomainState.values()).forEach(state -> assertThat(TEXTS).containsKey("machines.state." + state));
        Stream.of(StateReason.values()).forEach(reason -> assertThat(TEXTS).containsKey("machines.reason." + reason));
        Stream.of(LifecycleAction.values())
                .forEach(action ->
                        assertThat(TEXTS).containsKeys("lifecycle.job." + action, "lifecycle.done." + action));
    }
}
