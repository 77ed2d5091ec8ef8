// One step of CRC-32 over 64 bits of data, the most significant bit first.
module crc32 (
  input  logic [31:0] crc,
  input  logic [63:0] data,
  output logic [31:0] next
);
  always_comb begin
    next = crc;
    for (int i = 63; i >= 0; i--)
      next = (next << 1) ^ (next[31] ^ data[i] ? 32'h04c11db7 : '0);
  end
endmodule
