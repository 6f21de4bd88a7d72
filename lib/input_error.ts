/** A fault in what the caller gave. Its message names the cause and the place, and is fit to show to a user as it is. */
export class InputError extends Error {
  override name = "InputError";
}
