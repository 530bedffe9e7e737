package io.neurodrip.connectors.wire;

import org.apiguardian.api.API;

/**
 * A record of the topic of notes, as {@link Binding} reads and writes it.
 *
 * @param note its key; a later record with the same key corrects it
 * @param control whether it is the job's confirmation of a change, and no words of the user's
 */
@API(status = API.Status.INTERNAL)
public record NoteRecord(String note, double onset, String text, boolean control, boolean struck) {}
