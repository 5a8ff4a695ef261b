import {
  ErrorCodes,
  Message,
  type MessageStrategy,
  type MessageWriter,
  type ResponseMessage,
} from "vscode-languageserver";

const REFUSALS = {
  new: { code: ErrorCodes.ServerNotInitialized, message: "the server has not been initialized" },
  running: { code: ErrorCodes.InvalidRequest, message: "the server has been initialized already" },
  "shut down": { code: ErrorCodes.InvalidRequest, message: "the server has been shut down" },
} as const;

/** Lets messages through between `initialize` and `shutdown`. Outside, it refuses requests and drops notifications. */
export function lifecycle(writer: MessageWriter): MessageStrategy {
  let phase: keyof typeof REFUSALS = "new";
  return {
    handleMessage(message, next) {
      if (Message.isRequest(message)) {
        const { id, method } = message;
        if (phase !== (method === "initialize" ? "new" : "running")) {
          const refusal: ResponseMessage = { jsonrpc: "2.0", id, error: REFUSALS[phase] };
          return writer.write(refusal);
        }
        phase = method === "shutdown" ? "shut down" : "running";
      } else if (Message.isNotification(message) && phase !== "running" && message.method !== "exit") return undefined;
      return next(message);
    },
  };
}
