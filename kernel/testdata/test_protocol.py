"""The messaging protocol, as jupyter_client speaks it."""

import socket

import zmq
from harness import TIMEOUT, KernelCase

ASK = """
type InputRequest struct { Prompt string; Password bool }
func ask(prompt string) (answer string) {
    gob.RegisterName("github.com/janpfeifer/gonb/gonbui/protocol.InputRequest", InputRequest{})
    pipe, _ := os.OpenFile(os.Getenv("GONB_PIPE"), os.O_WRONLY, 0)
    gob.NewEncoder(pipe).Encode(struct{ Data map[string]any }{map[string]any{"gonb/jupyter_input": InputRequest{prompt, false}}})
    fmt.Scanln(&answer)
    return answer
}
%%
fmt.Printf("hello %q", ask("name?"))
"""


class Protocol(KernelCase):
    def request(self, msg_type, content, channel="shell"):
        message = self.client.session.msg(msg_type, content)
        getattr(self.client, channel + "_channel").send(message)
        reply = self.next_message(getattr(self.client, f"get_{channel}_msg"), message["msg_id"])
        self.assertEqual(reply["msg_type"], msg_type.replace("_request", "_reply"))
        return reply["content"]

    def answer(self, text):
        prompt = self.client.get_stdin_msg(timeout=TIMEOUT)["content"]
        self.client.input(text)
        return prompt

    def test_every_request_gets_a_reply(self):
        self.start()
        self.output("!true")
        for channel in ("shell", "control"):
            self.assertEqual(self.request("kernel_info_request", {}, channel)["language_info"]["pygments_lexer"], "go")
            self.assertEqual(self.request("novel_request", {}, channel)["status"], "error")
        self.assertEqual(self.request("comm_info_request", {}), {"status": "ok", "comms": {}})
        self.assertEqual(self.request("history_request", {"hist_access_type": "tail", "n": 5})["history"], [[0, 1, "!true"]])
        self.assertEqual(self.request("execute_request", {"code": 7})["status"], "error")
        self.assertEqual(self.request("complete_request", {"code": "", "cursor_pos": 99})["status"], "ok")
        self.assertEqual(self.request("is_complete_request", {"code": "func f() {"}), {"status": "incomplete", "indent": "\t"})
        self.assertEqual(self.request("interrupt_request", {}, "control"), {"status": "ok"})
        self.assertEqual(self.execute("", user_expressions={"x": "x"}).reply["user_expressions"]["x"]["status"], "error")

    def test_cursors_count_code_points(self):
        self.start()
        code = 'var 𝛌λ = "😀"\n%%\nfmt.Println(𝛌)'
        reply = self.request("complete_request", {"code": code, "cursor_pos": len(code) - 1})
        self.assertEqual((reply["matches"], reply["cursor_start"], reply["cursor_end"]), (["𝛌λ"], len(code) - 2, len(code) - 1))
        reply = self.request("inspect_request", {"code": code, "cursor_pos": len(code) - 5})
        self.assertIn("Println formats", reply["data"]["text/plain"])

    def test_silent_cells_show_nothing_and_are_not_counted(self):
        self.start()
        quiet = self.execute("!echo hi", silent=True)
        self.assertEqual([m["content"] for m in quiet.messages], [{"execution_state": "busy"}, {"execution_state": "idle"}])
        self.assertEqual(self.execute("", store_history=False).reply["execution_count"], 0)
        self.assertEqual(self.execute("").reply["execution_count"], 1)

    def test_queue_behind_a_failure_is_aborted_on_request(self):
        self.start()
        for stop_on_error, want in ((True, "aborted"), (False, "ok")):
            failing = self.client.execute("!until test -e queued; do sleep 0.01; done; rm queued\nbad", stop_on_error=stop_on_error)
            queued = [self.client.execute("!true"), self.client.kernel_info(), self.client.execute("!true")]
            self.request("kernel_info_request", {}, "control")
            self.write("queued", "")
            self.assertEqual([self.reply(i)["status"] for i in [failing, *queued]], ["error", want, "ok", want])
            self.assertEqual(self.output("!echo again"), "again\n")

    def test_bad_messages_are_dropped(self):
        self.start()
        session = self.client.session
        dealer = zmq.Context.instance().socket(zmq.DEALER)
        self.addCleanup(dealer.close, 0)
        dealer.connect(f"tcp://127.0.0.1:{self.manager.shell_port}")
        type(session)(key=b"wrong").send(dealer, "execute_request", {"code": "!touch forged"})
        dealer.send_multipart([b"junk"])
        dealer.send_multipart([b"<IDS|MSG>", b"", b"{}"])
        parts = [b"not JSON", b"{}", b"{}", b"{}"]
        dealer.send_multipart([b"<IDS|MSG>", session.sign(parts), *parts])
        silent = socket.create_connection(("127.0.0.1", self.manager.shell_port))
        self.addCleanup(silent.close)
        session.send(dealer, "kernel_info_request", {})
        self.assertTrue(dealer.poll(TIMEOUT * 1000))
        self.assertEqual(session.recv(dealer)[1]["msg_type"], "kernel_info_reply")
        self.client = self.connect()
        self.assertEqual(self.output("!ls"), "")

    def test_heartbeat(self):
        self.start()
        heart = self.manager.connect_hb()
        self.addCleanup(heart.close, 0)
        heart.send(b"ping")
        self.assertTrue(heart.poll(TIMEOUT * 1000))
        self.assertEqual(heart.recv(), b"ping")

    def test_clients_share_output_and_may_leave(self):
        self.start()
        watcher = self.connect()
        msg_id = self.client.execute("!until test -e left; do sleep 0.01; done; echo done")
        self.next_message(watcher.get_iopub_msg, msg_id)
        self.client.stop_channels()
        self.client = watcher
        self.write("left", "")
        self.assertEqual(self.first_line(msg_id), "done")
        self.assertEqual(self.output("!echo alive"), "alive\n")

    def test_prompts(self):
        self.start()
        msg_id = self.client.execute(ASK)
        self.assertEqual(self.answer("Ада"), {"prompt": "name?", "password": False})
        self.assertEqual(self.finish(msg_id).stream("stdout"), 'hello "Ада"')

        refused = self.execute(ASK, allow_stdin=False)
        self.assertEqual(refused.stream("stdout"), 'hello ""')
        self.assertIn("takes no input", refused.stream("stderr"))

        msg_id = self.client.execute('%with_password\n!read a; read b; echo "$b$a"')
        self.assertTrue(self.answer("1")["password"] and self.answer("2")["password"])
        self.assertEqual(self.finish(msg_id).stream("stdout"), "21\n")

    def test_no_output_is_lost_or_reordered(self):
        self.use_library()
        self.start()
        self.output('import "github.com/rederive/rederive/lib/nb"')
        result = self.execute("%%\nfor i := range 2000 { fmt.Println(i); nb.Markdown(fmt.Sprint(i)) }")
        self.assertEqual(result.transcript(), "".join(f"{i}\ndisplay: {i}\n" for i in range(2000)))
        self.assertTrue(self.output('%%\nfmt.Print(strings.Repeat("я€", 2<<20))') == "я€" * (2 << 20))
        unsynced = self.execute("""%%
            pipe, _ := os.OpenFile(os.Getenv("GONB_PIPE"), os.O_WRONLY, 0)
            out := gob.NewEncoder(pipe)
            for i := range 200 { out.Encode(struct{ Data map[string]any }{map[string]any{"text/plain": fmt.Sprint(i)}}) }""")
        self.assertEqual(unsynced.transcript(), "".join(f"display: {i}\n" for i in range(200)))
