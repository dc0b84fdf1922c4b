package dev.coppice.network;

/** The codes in {@link Rejection#reason()}. Later releases may add more. */
public enum Reason {
  /** The record has no value. */
  NULL_VALUE,
  /** The value does not decode as Avro. */
  NOT_AVRO,
  /** The registry has no schema with the id in the record. */
  UNKNOWN_SCHEMA,
  /** The writer's schema, or one of its values, cannot be read as an event. */
  INCOMPATIBLE_SCHEMA,
  /** The record's key is not the network id. */
  KEY_MISMATCH,
  /** An id is empty or too long, or a network id has a slash. */
  INVALID_ID,
  /** A label is too long, or not valid text. */
  INVALID_LABEL,
  /** A coordinate is not finite. */
  INVALID_POSITION,
  /** A hurdle has no rate, or the best ratio has one. */
  INVALID_OBJECTIVE,
  /** An amount is no decimal. */
  MALFORMED_AMOUNT,
  /** An amount is beyond 9e12. */
  AMOUNT_OUT_OF_RANGE,
  /** The total cost or the total absolute profit would pass 9e12. */
  TOTAL_OUT_OF_RANGE,
  /** A cost is below zero. */
  NEGATIVE_COST,
  /** A new node has no cost. */
  MISSING_COST,
  /** The root would cost nothing. */
  ROOT_WITHOUT_COST,
  /** A new node has no parent, and the network has a root. */
  SECOND_ROOT,
  /** The parent is not in the network. */
  UNKNOWN_PARENT,
  /** The node to remove or reroute is not in the network. */
  UNKNOWN_NODE,
  /** A node would be its own ancestor. */
  CYCLE,
  /** The root would be forbidden, or a required node would lie under a forbidden one. */
  PIN_CONFLICT,
  /** The network is not at the expected version. */
  VERSION_CONFLICT,
  /** The numbers of an event's parts disagree. */
  INVALID_PARTS,
  /** Some parts of an event never came. */
  ABANDONED_PARTS,
  /** An event has too many parts, or too many are waiting. */
  TOO_MANY_PARTS,
  /** An event has too many bytes or changes. */
  EVENT_TOO_LARGE,
  /** The network would have more nodes than the service allows. */
  TOO_MANY_NODES,
  /** The value does not decode as an event in JSON. */
  INVALID_JSON,
  /** A needed field is null or absent. */
  MISSING_FIELD,
  /** The sequence is not new, or the record repeats a part of a settled event. */
  DUPLICATE,
  /** Only one of producer and sequence is given. */
  INVALID_SEQUENCE,
  /** The network would have too many producers. */
  TOO_MANY_PRODUCERS
}
