Option Explicit
Option Private Module
' VBA source is read in the computer's code page, so other letters are written as \ and 4 hex digits.

Public Function LgdText(ByVal escaped As String) As String
    Dim pieces As Variant
    Dim i As Long
    pieces = Split(escaped, "\")
    For i = 1 To UBound(pieces)
        pieces(i) = ChrW(CLng("&H" & Left$(pieces(i), 4))) & Mid$(pieces(i), 5)
    Next i
    LgdText = Join(pieces, "")
End Function
