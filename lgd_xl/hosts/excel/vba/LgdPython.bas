Option Explicit
Option Private Module
' The call into Python. The DLL keeps one process for each command line, and restarts a dead one.

Private Const RETRY_SECONDS As Long = 30

Private startFailure As String
Private failedAt As Date

Public Function LgdAskPython(ByRef request As Variant) As Variant
    ' Otherwise every cell of a sheet would wait for its own failed start.
    If startFailure = "" Or Abs(DateDiff("s", failedAt, Now)) >= RETRY_SECONDS Then
        startFailure = LgdStartPython()
        If startFailure <> "" Then failedAt = Now
    End If
    If startFailure <> "" Then
        Err.Raise vbObjectError + 514, "lgd_xl", "Python did not start; run lgd-xl doctor. " & startFailure
    End If
    LgdAskPython = LgdSend(request)
End Function
