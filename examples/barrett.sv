module barrett #(parameter M = 5039) (input logic [23:0] x, output logic [11:0] r);
  wire [12:0] guess = (37'(x) * M) >> 24;
  wire [13:0] rest = x - guess * 3329;
  assign r = rest >= 3329 ? rest - 3329 : rest;
endmodule
