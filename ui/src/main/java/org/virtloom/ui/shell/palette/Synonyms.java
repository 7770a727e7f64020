package org.virtloom.ui.shell.palette;

import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.text.Messages;

/** Other words for what the user typed, such as "migrate" for "move". */
final class Synonyms {
    private static final int SHORTEST = 3;

    private final List<List<String>> groups = Stream.of(
                    Messages.get("actions.synonyms").split(";", -1))
            .map(group -> Stream.of(group.split(",", -1)).map(String::strip).toList())
            .toList();

    /** The word itself, and all of each group that has a word which begins with it. */
    Stream<String> of(String word) {
        return Stream.concat(
                Stream.of(word),
                groups.stream()
                        .filter(group ->
                                word.length() >= SHORTEST && group.stream().anyMatch(member -> member.startsWith(word)))
                        .flatMap(List::stream));
    }
}
