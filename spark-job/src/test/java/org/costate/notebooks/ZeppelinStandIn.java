package org.costate.notebooks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import scala.Tuple2;
import scala.collection.Seq;

/** The part of Zeppelin's {@code z} that the notes use. */
public final class ZeppelinStandIn {
    final List<Dataset<?>> shown = new ArrayList<>();
    private final Map<String, String> forms;

    ZeppelinStandIn(Map<String, String> forms) {
        this.forms = forms;
    }

    public Object textbox(String name, String initial) {
        return forms.getOrDefault(name, initial);
    }

    public Object select(String name, Seq<Tuple2<Object, String>> options) {
        return forms.containsKey(name) ? forms.get(name) : options.head()._1();
    }

    public void show(Object table) {
        shown.add((Dataset<?>) table);
    }
}
