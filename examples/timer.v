// Counts ten cycles after start, and then raises done for one.
module timer(input clk, start, output reg busy = 0, done = 0);
  reg [3:0] count = 0;
  always @(posedge clk) begin
    busy <= busy ? count != 9 : start;
    done <= busy && count == 9;
    count <= busy && count != 9 ? count + 1 : 0;
  end
endmodule
