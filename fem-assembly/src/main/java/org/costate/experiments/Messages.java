package org.costate.experiments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.costate.comm.Communicator;
import org.costate.model.Experiments;

/** Carries what single experiments have to say between the groups. */
final class Messages {
    private Messages() {}

    record Message(int experiment, String text) {
        String named(Experiments experiments) {
            return "in " + experiments.described(experiment) + ", " + text;
        }
    }

    /** Collective: those of all groups, in the order of their experiments. */
    static List<Message> gather(Communicator across, List<Message> own) {
        long[] packed = own.stream()
                .flatMapToLong(message -> LongStream.concat(
                        LongStream.of(message.experiment, message.text.length()),
                        message.text.chars().asLongStream()))
                .toArray();
        List<Message> all = new ArrayList<>();
        for (long[] words : across.allGather(packed)) {
            for (int at = 0; at < words.length; at += 2 + (int) words[at + 1]) {
                StringBuilder text = new StringBuilder();
                Arrays.stream(words, at + 2, at + 2 + (int) words[at + 1])
                        .forEach(letter -> text.append((char) letter));
                all.add(new Message((int) words[at], text.toString()));
            }
        }
        all.sort(Comparator.comparingInt(Message::experiment));
        return all;
    }
}
